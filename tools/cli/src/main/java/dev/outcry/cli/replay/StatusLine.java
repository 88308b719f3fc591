package dev.outcry.cli.replay;

import dev.outcry.replay.run.Progress;
import dev.outcry.replay.run.Replay;
import dev.outcry.wire.Printable;
import java.io.PrintWriter;
import java.util.Locale;

/** Notes on standard error and, on a terminal, one line of progress that rewrites itself. */
final class StatusLine implements Replay.Watcher {
  private static final String ERASE = "\r\033[K";

  private final PrintWriter err;
  private final boolean showsProgress;
  private final long startNs = System.nanoTime();
  private boolean drawn;

  StatusLine(PrintWriter err, boolean showsProgress) {
    this.err = err;
    this.showsProgress = showsProgress;
  }

  /** Shows progress on a terminal, unless rows are being printed there too. */
  static StatusLine of(PrintWriter err, boolean printsRows) {
    boolean rowsOnTerminal = printsRows && StandardStream.OUTPUT.isTerminal();
    return new StatusLine(err, StandardStream.ERROR.isTerminal() && !rowsOnTerminal);
  }

  @Override
  public synchronized void note(String sentence) {
    done();
    err.println("note: " + Printable.escape(sentence));
  }

  @Override
  public synchronized void progress(Progress progress) {
    if (showsProgress) {
      double perSecond = progress.answered() * 1e9 / (System.nanoTime() - startNs);
      err.format(
              Locale.ROOT, ERASE + "%,d commands, %,.0f a second", progress.answered(), perSecond)
          .flush();
      drawn = true;
    }
  }

  @Override
  public synchronized void done() {
    if (drawn) {
      err.append(ERASE).flush();
      drawn = false;
    }
  }
}

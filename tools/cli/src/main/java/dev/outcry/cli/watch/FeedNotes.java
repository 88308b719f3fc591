package dev.outcry.cli.watch;

import dev.outcry.binance.BinanceFeed;
import dev.outcry.binance.BinanceView;
import java.io.PrintWriter;

/** Says on standard error when Binance's book is lost, and when it is back. */
final class FeedNotes implements BinanceFeed.Listener {
  private final PrintWriter err;
  private volatile boolean muted;
  private boolean lost;

  FeedNotes(PrintWriter err) {
    this.err = err;
  }

  /** Stops the notes, for when a ladder is on screen and shows the same problems itself. */
  void mute() {
    muted = true;
  }

  void note(String sentence) {
    if (!muted) {
      err.println("note: " + sentence);
    }
  }

  @Override
  public void onProblem(String problem) {
    lost = true;
    note(problem);
  }

  @Override
  public void onBook(BinanceView top) {
    if (lost) {
      note("Binance's book is current");
    }
    lost = false;
  }
}

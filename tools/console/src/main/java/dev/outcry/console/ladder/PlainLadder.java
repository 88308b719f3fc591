package dev.outcry.console.ladder;

import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

/** The ladder as plain text, one frame after another, for a pipe or a file. */
public final class PlainLadder {
  private PlainLadder() {}

  /** Prints this many frames, with an empty line between two. Stops early if the output fails. */
  public static void print(
      LadderSource source, int depth, Duration refresh, long frames, PrintWriter out)
      throws InterruptedException {
    var renderer = new LadderRenderer();
    for (long printed = 0; printed < frames && !out.checkError(); printed++) {
      if (printed > 0) {
        TimeUnit.NANOSECONDS.sleep(refresh.toNanos());
      }
      String text = String.join("\n", renderer.plainText(source.frame(depth), Instant.now()));
      out.append(printed > 0 ? "\n" : "").append(text).append('\n').flush();
    }
  }
}

package dev.outcry.tests.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;

/** Runs the system's own programs. */
public final class Shell {
  private Shell() {}

  /** Runs a script, which must succeed, and returns all that it printed. */
  public static String run(String script) {
    Run run = attempt(script);
    if (run.status() != 0) {
      throw new IllegalStateException(script + " failed: " + run.out());
    }
    return run.out();
  }

  /** Runs a script, and returns the first line that it printed if it failed. */
  static Optional<String> failureOf(String script) {
    Run run = attempt(script);
    return run.status() == 0
        ? Optional.empty()
        : Optional.of(run.out().lines().findFirst().orElse("exit status " + run.status()));
  }

  /** Returns a value as one word of a script. */
  public static String quote(Object value) {
    return "'" + value.toString().replace("'", "'\\''") + "'";
  }

  private static Run attempt(String script) {
    try {
      Process shell = new ProcessBuilder("sh", "-ec", script).redirectErrorStream(true).start();
      String output = new String(shell.getInputStream().readAllBytes(), UTF_8);
      return new Run(shell.onExit().join().exitValue(), output, "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

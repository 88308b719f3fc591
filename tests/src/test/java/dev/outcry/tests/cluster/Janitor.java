package dev.outcry.tests.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * Undoes changes to the system, however the JVM ends. It is a shell that collects commands, and
 * runs them, last first, when its input is closed. That also happens after Ctrl-C or kill -9.
 */
public final class Janitor implements AutoCloseable {
  private static final String SCRIPT =
      """
      trap '' HUP INT TERM PIPE
      jobs=:
      while read -r job; do jobs="$job; $jobs"; done
      eval "$jobs"
      """;

  private final Process shell;

  public Janitor() {
    try {
      shell =
          new ProcessBuilder("sh", "-c", SCRIPT)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Takes one line. Give it before the change that it undoes, so that no moment is uncovered. */
  public void atEnd(String command) {
    try {
      shell.getOutputStream().write((command + "\n").getBytes(UTF_8));
      shell.getOutputStream().flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns once all is undone. */
  @Override
  public void close() {
    try {
      shell.getOutputStream().close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    shell.onExit().join();
  }
}

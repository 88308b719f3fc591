package dev.outcry.cli.replay;

import java.io.IOException;

/** Where this process's output goes. Java cannot tell, so the shell's {@code test} is asked. */
public enum StandardStream {
  OUTPUT(1),
  ERROR(2);

  private final int descriptor;

  StandardStream(int descriptor) {
    this.descriptor = descriptor;
  }

  public boolean isTerminal() {
    return succeeds("test -t " + descriptor);
  }

  /** If so, a failed write means a fault such as a full disk, and not a closed pipe. */
  public boolean isFileOrDevice() {
    return succeeds("test -f /dev/fd/" + descriptor + " || test -c /dev/fd/" + descriptor);
  }

  private static boolean succeeds(String condition) {
    try {
      return new ProcessBuilder("sh", "-c", condition)
              .inheritIO()
              .start()
              .onExit()
              .join()
              .exitValue()
          == 0;
    } catch (IOException noShell) {
      return false;
    }
  }
}

package dev.outcry.cli;

import java.nio.file.Files;
import java.nio.file.Path;

/** Ends a command with one line on standard error and no stack trace. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  static final int FAILED = 1;
  static final int WRONG_USAGE = 2;

  private final int exitStatus;

  private Failure(String message, int exitStatus) {
    super(message);
    this.exitStatus = exitStatus;
  }

  /** Wrong usage or unreadable input: exit status 2. */
  public static Failure usage(String message) {
    return new Failure(message, WRONG_USAGE);
  }

  /** Fails with this line as wrong usage, unless the condition holds. */
  public static void require(boolean condition, String mistake) {
    if (!condition) {
      throw usage(mistake);
    }
  }

  /** Returns a flag's value, or fails as wrong usage if it is outside these bounds. */
  public static int requireWithin(String flag, int value, int least, int most) {
    require(value >= least && value <= most, flag + " must be from " + least + " to " + most);
    return value;
  }

  /** A named file cannot be read: exit status 2. */
  public static Failure unreadable(Path file) {
    return usage(file + (Files.exists(file) ? ": cannot be read" : ": no such file"));
  }

  /** The command was understood and could not be done: exit status 1. */
  public static Failure failed(String message) {
    return new Failure(message, FAILED);
  }

  public int exitStatus() {
    return exitStatus;
  }
}

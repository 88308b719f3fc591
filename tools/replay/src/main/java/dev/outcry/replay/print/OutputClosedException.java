package dev.outcry.replay.print;

/** The output cannot be written, usually because the reader of a pipe has exited. */
public final class OutputClosedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  OutputClosedException() {
    super("the output cannot be written");
  }
}

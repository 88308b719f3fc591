package dev.outcry.runtime;

/** A fault that trying again will not fix. The message is one line for the operator. */
public class FatalException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public FatalException(String message) {
    super(message);
  }
}

package dev.outcry.journal;

import dev.outcry.runtime.FatalException;

/** A fault in Kafka, or in what it holds, that trying again will not fix. */
public class JournalException extends FatalException {
  private static final long serialVersionUID = 1;

  public JournalException(String message) {
    super(message);
  }

  public JournalException(String message, Throwable cause) {
    super(message);
    initCause(cause);
  }
}

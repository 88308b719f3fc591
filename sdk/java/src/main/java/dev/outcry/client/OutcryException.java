package dev.outcry.client;

import io.grpc.Status;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A call that failed. The message is one line, fit to show to a person. */
public class OutcryException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Status.Code code;

  /** Makes an exception whose message is the given text with control characters blanked. */
  public OutcryException(Status.Code code, String message, @Nullable Throwable cause) {
    super(message.replaceAll("\\p{Cc}+", " "), cause);
    this.code = code;
  }

  OutcryException(Status.Code code, String message) {
    this(code, message, null);
  }

  static OutcryException of(Status status) {
    return new OutcryException(status.getCode(), describe(status), status.getCause());
  }

  static OutcryException clientClosed() {
    return new OutcryException(Status.Code.CANCELLED, "the client is closed");
  }

  static OutcryException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new OutcryException(Status.Code.CANCELLED, "interrupted", cause);
  }

  static String describe(Status status) {
    Throwable cause = status.getCause();
    if (cause != null && cause.getMessage() != null) {
      return cause.getMessage();
    }
    String description = status.getDescription();
    return description != null
        ? description
        : status.getCode().name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** Returns the kind of failure, such as {@code NOT_FOUND} for an unknown symbol. */
  public Status.Code code() {
    return code;
  }
}

package dev.outcry.matcher.market;

import dev.outcry.log.v1.Failure;

/** An action or query that cannot be done. It changed nothing, and its caller is told why. */
public final class CommandFailure extends Exception {
  private static final long serialVersionUID = 1;

  // gRPC status codes.
  private static final int INVALID_ARGUMENT = 3;
  private static final int NOT_FOUND = 5;
  private static final int RESOURCE_EXHAUSTED = 8;
  private static final int FAILED_PRECONDITION = 9;
  private static final int OUT_OF_RANGE = 11;

  private final int code;

  private CommandFailure(int code, String message) {
    super(message, null, false, false);
    this.code = code;
  }

  static CommandFailure invalid(String message) {
    return new CommandFailure(INVALID_ARGUMENT, message);
  }

  static CommandFailure invalid(IllegalArgumentException badTerm) {
    return invalid(String.valueOf(badTerm.getMessage()));
  }

  static CommandFailure notFound(String message) {
    return new CommandFailure(NOT_FOUND, message);
  }

  static CommandFailure exhausted(String message) {
    return new CommandFailure(RESOURCE_EXHAUSTED, message);
  }

  static CommandFailure precondition(String message) {
    return new CommandFailure(FAILED_PRECONDITION, message);
  }

  public static CommandFailure outOfRange(String message) {
    return new CommandFailure(OUT_OF_RANGE, message);
  }

  public Failure toFailure() {
    return Failure.newBuilder().setCode(code).setMessage(String.valueOf(getMessage())).build();
  }
}

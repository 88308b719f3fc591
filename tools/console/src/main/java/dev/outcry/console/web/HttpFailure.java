package dev.outcry.console.web;

import dev.outcry.client.OutcryException;

/** A request that is not served, with its HTTP status and a reason fit to show to a person. */
final class HttpFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  HttpFailure(int status, String reason) {
    super(reason, null, false, false);
    this.status = status;
  }

  /** Only a 503 leaves it open whether a request ran. */
  static HttpFailure of(OutcryException failure) {
    int status =
        switch (failure.code()) {
          case INVALID_ARGUMENT -> 400;
          case UNAUTHENTICATED -> 401;
          case PERMISSION_DENIED -> 403;
          case NOT_FOUND -> 404;
          case RESOURCE_EXHAUSTED -> 429;
          default -> 503;
        };
    return new HttpFailure(status, String.valueOf(failure.getMessage()));
  }

  int status() {
    return status;
  }

  JsonObject toJson() {
    return new JsonObject().put("error", String.valueOf(getMessage())).put("code", status);
  }
}

package dev.outcry.console.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.StringValue;
import dev.outcry.client.OutcryException;

/** A request that is not served, with its HTTP status and a reason fit to show to a person. */
final class HttpFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  HttpFailure(int status, String reason) {
    super(reason, null, false, false);
    this.status = status;
  }

  /** After a 503 the request may or may not have run. After any other status it has not. */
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

  ObjectNode toJson() {
    StringValue reason = StringValue.of(String.valueOf(getMessage()));
    return PageJson.object().putPOJO("error", reason).put("code", status);
  }
}

package dev.outcry.matcher.market;

import dev.outcry.log.v1.Failure;
import io.grpc.Status.Code;
import org.jspecify.annotations.Nullable;

/** An action or query that cannot be done. It changed nothing, and its caller is told why. */
public final class CommandFailure extends Exception {
  private static final long serialVersionUID = 1;

  private final Code code;

  public CommandFailure(Code code, @Nullable String message) {
    super(message, null, false, false);
    this.code = code;
  }

  public Failure toFailure() {
    return Failure.newBuilder()
        .setCode(code.value())
        .setMessage(String.valueOf(getMessage()))
        .build();
  }
}

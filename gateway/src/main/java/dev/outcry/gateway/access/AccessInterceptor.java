package dev.outcry.gateway.access;

import dev.outcry.wire.Headers;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.StatusException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Checks a call's API key, role and limits before reading it. The services check accounts. */
public final class AccessInterceptor implements ServerInterceptor {
  private static final int KEYLESS_STREAMS = 1_000;
  private static final String PUSHBACK_MS = "250";

  private final KeyRing keys;
  private final ConcurrencyLimit streams;

  /** A separate limit, so that callers without a key cannot crowd out those with one. */
  private final ConcurrencyLimit keylessStreams =
      new ConcurrencyLimit(
          KEYLESS_STREAMS, "the gateway serves at most %s health and reflection streams");

  public AccessInterceptor(KeyRing keys, ClientLimits limits) {
    this.keys = keys;
    streams = new ConcurrencyLimit(limits.streams(), "the gateway serves at most %s streams");
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    try {
      Context context = admit(call.getMethodDescriptor(), headers);
      return Contexts.interceptCall(context, call, headers, next);
    } catch (StatusException refusal) {
      Metadata trailers = refusal.getTrailers();
      call.close(refusal.getStatus(), trailers == null ? new Metadata() : trailers);
      return new ServerCall.Listener<>() {};
    }
  }

  private Context admit(MethodDescriptor<?, ?> method, Metadata headers) throws StatusException {
    boolean unary = method.getType() == MethodType.UNARY;
    if (Permissions.needsNoKey(method.getFullMethodName())) {
      require(unary ? Status.OK : keylessStreams.enter(), null);
      return Context.current();
    }
    KeyUsage usage = keys.usageFor(headers.get(Headers.AUTHORIZATION), Instant.now());
    if (!Permissions.allows(usage.caller().role(), method.getFullMethodName())) {
      throw Status.PERMISSION_DENIED
          .withDescription("this API key's role may not call " + method.getBareMethodName())
          .asException();
    }
    require(usage.takeCall(), PUSHBACK_MS);
    require(usage.limitFor(method.getType()).enter(), unary ? PUSHBACK_MS : null);
    require(unary ? Status.OK : streams.enter(), null);
    return Context.current().withValue(KeyUsage.CURRENT, usage);
  }

  /** Throws unless the status is OK. A temporary refusal tells the client when to retry. */
  private static void require(Status status, @Nullable String pushbackMs) throws StatusException {
    if (!status.isOk()) {
      Metadata trailers = new Metadata();
      if (pushbackMs != null) {
        trailers.put(Headers.RETRY_PUSHBACK_MS, pushbackMs);
      }
      throw status.asException(trailers);
    }
  }
}

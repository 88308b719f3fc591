package dev.outcry.gateway.rpc;

import dev.outcry.runtime.Meters;
import io.grpc.Context;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.micrometer.core.instrument.Gauge;
import java.util.concurrent.atomic.AtomicInteger;

/** Counts the calls that a gateway ends, and its open streams. */
final class CallMeters implements ServerInterceptor {
  private static final AtomicInteger STREAMS = new AtomicInteger();

  static {
    Gauge.builder("outcry.gateway.streams", STREAMS::get)
        .description("Open streams of all kinds")
        .register(Meters.registry());
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    MethodDescriptor<Q, R> method = call.getMethodDescriptor();
    if (method.getType() != MethodDescriptor.MethodType.UNARY) {
      STREAMS.incrementAndGet();
      // A call's context is cancelled however the call ends.
      Context.current().addListener(ended -> STREAMS.decrementAndGet(), Runnable::run);
    }
    return next.startCall(
        new SimpleForwardingServerCall<>(call) {
          @Override
          public void close(Status status, Metadata trailers) {
            String name = String.valueOf(method.getBareMethodName());
            Meters.counter(
                    "gateway.calls",
                    "Calls that the gateway ended",
                    "method",
                    name,
                    "status",
                    status.getCode().name())
                .increment();
            super.close(status, trailers);
          }
        },
        headers);
  }
}

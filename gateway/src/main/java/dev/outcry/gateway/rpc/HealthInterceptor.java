package dev.outcry.gateway.rpc;

import dev.outcry.gateway.GatewayHealth;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;

/** Refuses calls while the gateway sends its clients away, except those that watch or undo that. */
record HealthInterceptor(GatewayHealth health) implements ServerInterceptor {
  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    Status refusal = health.refusal();
    if (refusal.isOk() || isExempt(call.getMethodDescriptor().getFullMethodName(), refusal)) {
      return next.startCall(call, headers);
    }
    call.close(refusal, new Metadata());
    return new ServerCall.Listener<>() {};
  }

  /** A gateway that is cut off knows nothing new of the cluster, so another must answer for it. */
  private static boolean isExempt(String method, Status refusal) {
    return method.startsWith("grpc.")
        || (refusal.equals(GatewayHealth.DRAINED)
            && method.matches("outcry\\.v1\\.AdminService/(GetClusterStatus|Drain\\w*)"));
  }
}

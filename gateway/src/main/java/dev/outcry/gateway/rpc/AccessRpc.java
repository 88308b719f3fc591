package dev.outcry.gateway.rpc;

import dev.outcry.gateway.access.Caller;
import dev.outcry.gateway.access.KeyUsage;
import dev.outcry.v1.AccessServiceGrpc;
import dev.outcry.v1.GetCallerRequest;
import dev.outcry.v1.GetCallerResponse;
import io.grpc.stub.StreamObserver;

/** Serves AccessService. */
final class AccessRpc extends AccessServiceGrpc.AccessServiceImplBase {
  @Override
  public void getCaller(GetCallerRequest request, StreamObserver<GetCallerResponse> response) {
    Caller caller = KeyUsage.current().caller();
    response.onNext(
        GetCallerResponse.newBuilder()
            .setKeyId(caller.keyId())
            .setRole(caller.role())
            .addAllAccounts(caller.accounts().stream().sorted().toList())
            .build());
    response.onCompleted();
  }
}

package dev.outcry.gateway.rpc;

import dev.outcry.gateway.money.Funds;
import dev.outcry.v1.ReconcileResponse;
import dev.outcry.v1.TreasuryServiceGrpc;
import io.grpc.BindableService;
import io.grpc.ServerServiceDefinition;

/** Serves TreasuryService. */
record TreasuryRpc(Funds funds, RpcDispatcher rpc) implements BindableService {
  @Override
  public ServerServiceDefinition bindService() {
    return RpcDispatcher.service(
        TreasuryServiceGrpc.getServiceDescriptor(),
        rpc.query(
            TreasuryServiceGrpc.getSubmitMovementMethod(),
            request -> funds.submit(request.getMovement())),
        rpc.query(
            TreasuryServiceGrpc.getReconcileMethod(),
            request ->
                funds
                    .reconciler()
                    .reconcile()
                    .thenApply(
                        assets -> ReconcileResponse.newBuilder().addAllAssets(assets).build())));
  }
}

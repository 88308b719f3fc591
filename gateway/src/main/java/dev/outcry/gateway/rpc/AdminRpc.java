package dev.outcry.gateway.rpc;

import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.rpc.RpcDispatcher.CallContext;
import dev.outcry.journal.status.ClusterWatch;
import dev.outcry.log.InstrumentTerms;
import dev.outcry.log.ListingCommands;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Listing;
import dev.outcry.log.v1.Result;
import dev.outcry.v1.AdminServiceGrpc;
import dev.outcry.v1.DelistInstrumentRequest;
import dev.outcry.v1.DelistInstrumentResponse;
import dev.outcry.v1.DrainNodeRequest;
import dev.outcry.v1.DrainNodeResponse;
import dev.outcry.v1.GetClusterStatusResponse;
import dev.outcry.v1.ListRestingOrdersRequest;
import dev.outcry.v1.ListRestingOrdersResponse;
import dev.outcry.v1.PutAssetRequest;
import dev.outcry.v1.PutAssetResponse;
import dev.outcry.v1.PutInstrumentRequest;
import dev.outcry.v1.PutInstrumentResponse;
import dev.outcry.v1.SetAccountFeesRequest;
import dev.outcry.v1.SetAccountFeesResponse;
import dev.outcry.v1.SetAccountLimitsRequest;
import dev.outcry.v1.SetAccountLimitsResponse;
import dev.outcry.v1.SetAccountSuspendedRequest;
import dev.outcry.v1.SetAccountSuspendedResponse;
import io.grpc.BindableService;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;

/** Serves AdminService. */
record AdminRpc(
    Gateway gateway, ClusterWatch cluster, NodeDrainer drainer, int partitions, RpcDispatcher rpc)
    implements BindableService {
  @Override
  public ServerServiceDefinition bindService() {
    return RpcDispatcher.service(
        AdminServiceGrpc.getServiceDescriptor(),
        rpc.query(AdminServiceGrpc.getPutAssetMethod(), this::putAsset),
        rpc.unary(AdminServiceGrpc.getPutInstrumentMethod(), this::putInstrument),
        rpc.unary(AdminServiceGrpc.getDelistInstrumentMethod(), this::delistInstrument),
        rpc.query(AdminServiceGrpc.getListRestingOrdersMethod(), this::listRestingOrders),
        rpc.unary(AdminServiceGrpc.getSetAccountLimitsMethod(), this::setAccountLimits),
        rpc.unary(AdminServiceGrpc.getSetAccountFeesMethod(), this::setAccountFees),
        rpc.unary(AdminServiceGrpc.getSetAccountSuspendedMethod(), this::setAccountSuspended),
        rpc.query(AdminServiceGrpc.getGetClusterStatusMethod(), request -> clusterStatus()),
        rpc.query(AdminServiceGrpc.getDrainNodeMethod(), this::drainNode));
  }

  private CompletableFuture<GetClusterStatusResponse> clusterStatus() {
    if (!cluster.reachesKafka()) {
      throw Status.UNAVAILABLE
          .withDescription("the gateway cannot reach Kafka, where the nodes report")
          .asRuntimeException();
    }
    var response = GetClusterStatusResponse.newBuilder().setPartitions(partitions);
    return cluster.nodes().thenApplyAsync(nodes -> response.addAllNodes(nodes).build(), rpc.loop());
  }

  private CompletableFuture<DrainNodeResponse> drainNode(DrainNodeRequest request) {
    return drainer
        .setDraining(request.getName(), !request.getUndo())
        .thenApplyAsync(done -> DrainNodeResponse.getDefaultInstance(), rpc.loop());
  }

  private CompletableFuture<PutAssetResponse> putAsset(PutAssetRequest request) {
    return gateway
        .listings()
        .list(RpcArguments.checked(() -> InstrumentTerms.checked(request.getAsset())))
        .thenApply(done -> PutAssetResponse.getDefaultInstance());
  }

  private CompletableFuture<PutInstrumentResponse> putInstrument(
      PutInstrumentRequest request, CallContext context) {
    Listing listing =
        RpcArguments.checked(
            () -> ListingCommands.of(request.getInstrument(), request.getOnlyIfNew()));
    var command = RpcArguments.idempotentCommand(context, request, request.getIdempotencyKey());
    return gateway
        .listings()
        .list(command.setListing(listing))
        .thenApply(done -> PutInstrumentResponse.newBuilder().setStatus(done.getStatus()).build());
  }

  private CompletableFuture<DelistInstrumentResponse> delistInstrument(
      DelistInstrumentRequest request, CallContext context) {
    var command = RpcArguments.idempotentCommand(context, request, request.getIdempotencyKey());
    return gateway
        .calls()
        .call(request.getSymbol(), command.setDelist(request))
        .thenApply(Result::getCancelled)
        .thenApply(count -> DelistInstrumentResponse.newBuilder().setCancelled(count).build());
  }

  private CompletableFuture<ListRestingOrdersResponse> listRestingOrders(
      ListRestingOrdersRequest request) {
    var page = RpcArguments.page(request.getPageSize(), request.getPageToken());
    return gateway
        .calls()
        .call(request.getSymbol(), Command.newBuilder().setRestingOrders(page))
        .thenApply(
            result ->
                ListRestingOrdersResponse.newBuilder()
                    .addAllOrders(result.getOrders().getOrdersList())
                    .setNextPageToken(result.getOrders().getNextPageToken())
                    .build());
  }

  private CompletableFuture<SetAccountLimitsResponse> setAccountLimits(
      SetAccountLimitsRequest request, CallContext context) {
    RpcArguments.account(context, request.getAccount());
    var command = RpcArguments.idempotentCommand(context, request, request.getIdempotencyKey());
    return gateway
        .calls()
        .call(request.getSymbol(), command.setSetLimits(request))
        .thenApply(result -> SetAccountLimitsResponse.getDefaultInstance());
  }

  private CompletableFuture<SetAccountFeesResponse> setAccountFees(
      SetAccountFeesRequest request, CallContext context) {
    RpcArguments.account(context, request.getAccount());
    var command = RpcArguments.idempotentCommand(context, request, request.getIdempotencyKey());
    return gateway
        .calls()
        .call(request.getSymbol(), command.setSetFees(request))
        .thenApply(result -> SetAccountFeesResponse.getDefaultInstance());
  }

  private CompletableFuture<SetAccountSuspendedResponse> setAccountSuspended(
      SetAccountSuspendedRequest request, CallContext context) {
    RpcArguments.account(context, request.getAccount());
    var command = RpcArguments.idempotentCommand(context, request, request.getIdempotencyKey());
    return new MassCancellation(gateway, rpc.loop())
        .run(command.setSetSuspended(request), context.deadline())
        .thenApply(count -> SetAccountSuspendedResponse.newBuilder().setCancelled(count).build());
  }
}

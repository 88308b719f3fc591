package dev.outcry.gateway.rpc;

import dev.outcry.gateway.ClusterStatusCache;
import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.rpc.RpcDispatcher.CallContext;
import dev.outcry.journal.directory.Directory;
import dev.outcry.log.ListingCommands;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Listing;
import dev.outcry.log.v1.Result;
import dev.outcry.v1.AdminServiceGrpc;
import dev.outcry.v1.DelistInstrumentRequest;
import dev.outcry.v1.DelistInstrumentResponse;
import dev.outcry.v1.ListRestingOrdersRequest;
import dev.outcry.v1.ListRestingOrdersResponse;
import dev.outcry.v1.PutInstrumentRequest;
import dev.outcry.v1.PutInstrumentResponse;
import dev.outcry.v1.SetAccountLimitsRequest;
import dev.outcry.v1.SetAccountLimitsResponse;
import dev.outcry.v1.SetAccountSuspendedRequest;
import dev.outcry.v1.SetAccountSuspendedResponse;
import io.grpc.BindableService;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;

/** Serves AdminService. */
record AdminRpc(Gateway gateway, ClusterStatusCache cluster, RpcDispatcher rpc)
    implements BindableService {
  @Override
  public ServerServiceDefinition bindService() {
    return RpcDispatcher.service(
        AdminServiceGrpc.getServiceDescriptor(),
        rpc.unary(AdminServiceGrpc.getPutInstrumentMethod(), this::putInstrument),
        rpc.unary(AdminServiceGrpc.getDelistInstrumentMethod(), this::delistInstrument),
        rpc.query(AdminServiceGrpc.getListRestingOrdersMethod(), this::listRestingOrders),
        rpc.unary(AdminServiceGrpc.getSetAccountLimitsMethod(), this::setAccountLimits),
        rpc.unary(AdminServiceGrpc.getSetAccountSuspendedMethod(), this::setAccountSuspended),
        rpc.query(AdminServiceGrpc.getGetClusterStatusMethod(), request -> cluster.get()));
  }

  private CompletableFuture<PutInstrumentResponse> putInstrument(
      PutInstrumentRequest request, CallContext context) {
    // A symbol can never be unpinned from its partition, so its terms are checked first.
    Listing listing =
        RpcArguments.checked(
            () -> ListingCommands.of(request.getInstrument(), request.getOnlyIfNew()));
    String symbol = listing.getInstrument().getSymbol();
    var command = RpcArguments.idempotentCommand(context, request, request.getIdempotencyKey());
    return gateway
        .symbols()
        .pin(symbol)
        .thenCompose(pinned -> list(symbol, command.setListing(listing)))
        .thenApply(done -> PutInstrumentResponse.newBuilder().setStatus(done.getStatus()).build());
  }

  private CompletableFuture<Result> list(String symbol, Command.Builder listing) {
    if (gateway.symbols().known().partitionOf(symbol) == Directory.UNKNOWN) {
      throw Status.RESOURCE_EXHAUSTED
          .withDescription("the exchange has as many symbols as it may")
          .asRuntimeException();
    }
    return gateway.calls().call(symbol, listing);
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

  private CompletableFuture<SetAccountSuspendedResponse> setAccountSuspended(
      SetAccountSuspendedRequest request, CallContext context) {
    RpcArguments.account(context, request.getAccount());
    var command = RpcArguments.idempotentCommand(context, request, request.getIdempotencyKey());
    return new MassCancellation(gateway, rpc.loop())
        .run(command.setSetSuspended(request), context.deadline())
        .thenApply(count -> SetAccountSuspendedResponse.newBuilder().setCancelled(count).build());
  }
}

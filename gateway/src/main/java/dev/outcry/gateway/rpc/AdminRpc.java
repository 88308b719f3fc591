package dev.outcry.gateway.rpc;

import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.journal.directory.Directory;
import dev.outcry.log.ListingCommands;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Listing;
import dev.outcry.log.v1.Result;
import dev.outcry.v1.AdminServiceGrpc;
import dev.outcry.v1.DelistInstrumentRequest;
import dev.outcry.v1.DelistInstrumentResponse;
import dev.outcry.v1.GetClusterStatusRequest;
import dev.outcry.v1.GetClusterStatusResponse;
import dev.outcry.v1.ListRestingOrdersRequest;
import dev.outcry.v1.ListRestingOrdersResponse;
import dev.outcry.v1.PutInstrumentRequest;
import dev.outcry.v1.PutInstrumentResponse;
import dev.outcry.v1.SetAccountLimitsRequest;
import dev.outcry.v1.SetAccountLimitsResponse;
import dev.outcry.v1.SetAccountSuspendedRequest;
import dev.outcry.v1.SetAccountSuspendedResponse;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Serves AdminService. */
final class AdminRpc extends AdminServiceGrpc.AdminServiceImplBase {
  private final Gateway gateway;
  private final Supplier<CompletableFuture<GetClusterStatusResponse>> cluster;
  private final RpcDispatcher dispatcher;
  private final UnaryCallSender calls;

  AdminRpc(
      Gateway gateway,
      Supplier<CompletableFuture<GetClusterStatusResponse>> cluster,
      RpcDispatcher dispatcher) {
    this.gateway = gateway;
    this.cluster = cluster;
    this.dispatcher = dispatcher;
    calls = gateway.calls();
  }

  @Override
  public void putInstrument(
      PutInstrumentRequest request, StreamObserver<PutInstrumentResponse> response) {
    dispatcher.unary(
        response,
        caller -> {
          // A symbol can never be unpinned from its partition, so its terms are checked first.
          Listing listing =
              RpcArguments.checked(
                  () -> ListingCommands.of(request.getInstrument(), request.getOnlyIfNew()));
          String symbol = listing.getInstrument().getSymbol();
          Command.Builder command =
              RpcArguments.idempotentCommand(caller, request, request.getIdempotencyKey())
                  .setListing(listing);
          return gateway
              .symbols()
              .pin(symbol)
              .thenCompose(pinned -> list(symbol, command))
              .thenApply(
                  result ->
                      PutInstrumentResponse.newBuilder().setStatus(result.getStatus()).build());
        });
  }

  private CompletableFuture<Result> list(String symbol, Command.Builder listing) {
    if (gateway.symbols().known().partitionOf(symbol) == Directory.UNKNOWN) {
      throw Status.RESOURCE_EXHAUSTED
          .withDescription("the exchange has as many symbols as it may")
          .asRuntimeException();
    }
    return calls.call(symbol, listing);
  }

  @Override
  public void delistInstrument(
      DelistInstrumentRequest request, StreamObserver<DelistInstrumentResponse> response) {
    dispatcher.unary(
        response,
        caller -> {
          var command =
              RpcArguments.idempotentCommand(caller, request, request.getIdempotencyKey());
          return calls
              .call(request.getSymbol(), command.setDelist(request))
              .thenApply(
                  result ->
                      DelistInstrumentResponse.newBuilder()
                          .setCancelled(result.getCancelled())
                          .build());
        });
  }

  @Override
  public void listRestingOrders(
      ListRestingOrdersRequest request, StreamObserver<ListRestingOrdersResponse> response) {
    dispatcher.unary(
        response,
        caller -> {
          var page = RpcArguments.page(request.getPageSize(), request.getPageToken());
          return calls
              .call(request.getSymbol(), Command.newBuilder().setRestingOrders(page))
              .thenApply(
                  result ->
                      ListRestingOrdersResponse.newBuilder()
                          .addAllOrders(result.getOrders().getOrdersList())
                          .setNextPageToken(result.getOrders().getNextPageToken())
                          .build());
        });
  }

  @Override
  public void getClusterStatus(
      GetClusterStatusRequest request, StreamObserver<GetClusterStatusResponse> response) {
    dispatcher.unary(response, caller -> cluster.get());
  }

  @Override
  public void setAccountLimits(
      SetAccountLimitsRequest request, StreamObserver<SetAccountLimitsResponse> response) {
    dispatcher.unary(
        response,
        caller -> {
          RpcArguments.account(request.getAccount());
          return calls
              .call(
                  request.getSymbol(),
                  RpcArguments.idempotentCommand(caller, request, request.getIdempotencyKey())
                      .setSetLimits(request))
              .thenApply(result -> SetAccountLimitsResponse.getDefaultInstance());
        });
  }

  @Override
  public void setAccountSuspended(
      SetAccountSuspendedRequest request, StreamObserver<SetAccountSuspendedResponse> response) {
    var everywhere = new MassCancellation(gateway, dispatcher.loop());
    dispatcher.unary(
        response,
        caller -> {
          RpcArguments.account(request.getAccount());
          return everywhere
              .run(
                  RpcArguments.idempotentCommand(caller, request, request.getIdempotencyKey())
                      .setSetSuspended(request))
              .thenApply(
                  count -> SetAccountSuspendedResponse.newBuilder().setCancelled(count).build());
        });
  }
}

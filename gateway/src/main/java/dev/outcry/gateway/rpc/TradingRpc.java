package dev.outcry.gateway.rpc;

import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.access.Caller;
import dev.outcry.gateway.orders.OrderStreams;
import dev.outcry.gateway.rpc.RpcDispatcher.CallContext;
import dev.outcry.journal.directory.Directory;
import dev.outcry.log.v1.Call;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.PageQuery;
import dev.outcry.log.v1.Result;
import dev.outcry.v1.CancelAllRequest;
import dev.outcry.v1.CancelAllResponse;
import dev.outcry.v1.GetBalancesRequest;
import dev.outcry.v1.GetBalancesResponse;
import dev.outcry.v1.GetOrderRequest;
import dev.outcry.v1.GetOrderResponse;
import dev.outcry.v1.ListOpenOrdersRequest;
import dev.outcry.v1.ListOpenOrdersResponse;
import dev.outcry.v1.ListPositionsRequest;
import dev.outcry.v1.ListPositionsResponse;
import dev.outcry.v1.Order;
import dev.outcry.v1.Position;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Side;
import dev.outcry.v1.SubmitRequest;
import dev.outcry.v1.SubmitResponse;
import dev.outcry.v1.TradingServiceGrpc;
import dev.outcry.wire.Encoded;
import dev.outcry.wire.Names;
import io.grpc.BindableService;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ServerCalls;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Serves TradingService. */
record TradingRpc(Gateway gateway, RpcDispatcher rpc) implements BindableService {
  @Override
  public ServerServiceDefinition bindService() {
    return RpcDispatcher.service(
        TradingServiceGrpc.getServiceDescriptor(),
        // The order stream's messages stay encoded. Clients see no difference.
        ServerMethodDefinition.create(
            TradingServiceGrpc.getStreamOrdersMethod().toBuilder(new Encoded(), new Encoded())
                .build(),
            ServerCalls.asyncBidiStreamingCall(
                response -> new OrderStreamReader(response, gateway.orders(), rpc.loop()))),
        rpc.unary(
            TradingServiceGrpc.getSubmitMethod(),
            (request, context) -> submit(context.caller(), request).thenApply(this::counted)),
        rpc.unary(TradingServiceGrpc.getCancelAllMethod(), this::cancelAll),
        rpc.unary(TradingServiceGrpc.getGetOrderMethod(), this::getOrder),
        rpc.unary(TradingServiceGrpc.getListOpenOrdersMethod(), this::listOpenOrders),
        rpc.unary(TradingServiceGrpc.getListPositionsMethod(), this::listPositions),
        rpc.unary(TradingServiceGrpc.getGetBalancesMethod(), this::getBalances));
  }

  private SubmitResponse counted(SubmitResponse response) {
    gateway.orders().meters().answered(response.getRejectReason());
    return response;
  }

  private CompletableFuture<SubmitResponse> submit(Caller caller, SubmitRequest request) {
    RpcArguments.idempotencyKey(request.getIdempotencyKey());
    if (request.getSerializedSize() > OrderStreams.MAX_REQUEST_BYTES) {
      return rejected(RejectReason.REJECT_REASON_INVALID_REQUEST);
    }
    if (!caller.maySend(request.getRequest().getAccount(), request.getRequest().hasSetPhase())) {
      return rejected(RejectReason.REJECT_REASON_NOT_PERMITTED);
    }
    String symbol = request.getRequest().getSymbol();
    Command.Builder command =
        Command.newBuilder().setCall(Call.newBuilder().setSubmit(request).setOwner(caller.keyId()));
    return gateway
        .symbols()
        .find(symbol)
        .thenCompose(
            partition ->
                partition == Directory.UNKNOWN
                    ? rejected(RejectReason.REJECT_REASON_UNKNOWN_SYMBOL)
                    : gateway
                        .funds()
                        .call(partition, symbol, command)
                        .thenApply(Result::getSubmit));
  }

  private static CompletableFuture<SubmitResponse> rejected(RejectReason reason) {
    return CompletableFuture.completedFuture(
        SubmitResponse.newBuilder().setRejectReason(reason).build());
  }

  private CompletableFuture<CancelAllResponse> cancelAll(
      CancelAllRequest request, CallContext context) {
    RpcArguments.account(context, request.getAccount());
    RpcArguments.require(
        request.getSide() != Side.UNRECOGNIZED, "the side must be buy, sell or unspecified");
    var command = RpcArguments.idempotentCommand(context, request, request.getIdempotencyKey());
    return new MassCancellation(gateway, rpc.loop())
        .run(command.setCancelAll(request), context.deadline())
        .thenApply(count -> CancelAllResponse.newBuilder().setCancelled(count).build());
  }

  private CompletableFuture<GetOrderResponse> getOrder(
      GetOrderRequest request, CallContext context) {
    RpcArguments.account(context, request.getAccount());
    Command.Builder command = Command.newBuilder().setGetOrder(request);
    return gateway.calls().call(request.getSymbol(), command).thenApply(Result::getOrder);
  }

  private CompletableFuture<ListOpenOrdersResponse> listOpenOrders(
      ListOpenOrdersRequest request, CallContext context) {
    var query = query(context, request.getAccount(), request.getPageSize(), request.getPageToken());
    return askOneOrAll(request.getSymbol(), Command.newBuilder().setOpenOrders(query))
        .thenApply(results -> orders(results, query.getSize()));
  }

  private static ListOpenOrdersResponse orders(List<Result> results, int size) {
    List<SymbolPage<Order>> parts =
        results.stream()
            .map(Result::getOrders)
            .map(r -> new SymbolPage<>(r.getOrdersList(), r.getNextPageToken()))
            .toList();
    SymbolPage<Order> page = SymbolPage.merge(parts, size, Order::getSymbol);
    return ListOpenOrdersResponse.newBuilder()
        .addAllOrders(page.items())
        .setNextPageToken(page.nextToken())
        .build();
  }

  private CompletableFuture<ListPositionsResponse> listPositions(
      ListPositionsRequest request, CallContext context) {
    var query = query(context, request.getAccount(), request.getPageSize(), request.getPageToken());
    return askOneOrAll(request.getSymbol(), Command.newBuilder().setPositions(query))
        .thenApply(results -> positions(results, query.getSize()));
  }

  private static ListPositionsResponse positions(List<Result> results, int size) {
    List<SymbolPage<Position>> parts =
        results.stream()
            .map(Result::getPositions)
            .map(r -> new SymbolPage<>(r.getPositionsList(), r.getNextPageToken()))
            .toList();
    SymbolPage<Position> page = SymbolPage.merge(parts, size, Position::getSymbol);
    return ListPositionsResponse.newBuilder()
        .addAllPositions(page.items())
        .setNextPageToken(page.nextToken())
        .build();
  }

  private CompletableFuture<GetBalancesResponse> getBalances(
      GetBalancesRequest request, CallContext context) {
    RpcArguments.require(Names.isHolder(request.getAccount()), Names.ACCOUNT_RULE);
    context.caller().requireBalancesOf(request.getAccount());
    return gateway
        .funds()
        .balances()
        .read(request.getAccount())
        .thenApply(balances -> GetBalancesResponse.newBuilder().addAllBalances(balances).build());
  }

  /** Asks one instrument or, if the symbol is empty, every partition. */
  private CompletableFuture<List<Result>> askOneOrAll(String symbol, Command.Builder command) {
    return symbol.isEmpty()
        ? gateway.calls().callAll(command)
        : gateway.calls().call(symbol, command).thenApply(List::of);
  }

  private static PageQuery query(CallContext context, String account, int size, String token) {
    RpcArguments.account(context, account);
    return RpcArguments.page(size, token).setAccount(account).build();
  }
}

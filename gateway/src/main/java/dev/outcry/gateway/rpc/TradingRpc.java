package dev.outcry.gateway.rpc;

import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.access.Caller;
import dev.outcry.gateway.orders.OrderStreams;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.journal.directory.Directory;
import dev.outcry.log.v1.Call;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.PageQuery;
import dev.outcry.log.v1.Result;
import dev.outcry.v1.CancelAllRequest;
import dev.outcry.v1.CancelAllResponse;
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
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Serves TradingService. */
final class TradingRpc extends TradingServiceGrpc.TradingServiceImplBase {
  private final Gateway gateway;
  private final RpcDispatcher dispatcher;
  private final UnaryCallSender calls;

  TradingRpc(Gateway gateway, RpcDispatcher dispatcher) {
    this.gateway = gateway;
    this.dispatcher = dispatcher;
    calls = gateway.calls();
  }

  /** Returns the whole service: the unary calls here, and the order stream. */
  ServerServiceDefinition withOrderStream() {
    return EncodedMethod.in(
        bindService(),
        TradingServiceGrpc.getStreamOrdersMethod(),
        response -> new OrderStreamReader(response, gateway.orders(), dispatcher.loop()));
  }

  @Override
  public void submit(SubmitRequest request, StreamObserver<SubmitResponse> response) {
    dispatcher.unary(response, caller -> submit(caller, request).thenApply(this::counted));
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
                    : calls.call(partition, symbol, command).thenApply(Result::getSubmit));
  }

  private static CompletableFuture<SubmitResponse> rejected(RejectReason reason) {
    return CompletableFuture.completedFuture(
        SubmitResponse.newBuilder().setRejectReason(reason).build());
  }

  @Override
  public void cancelAll(CancelAllRequest request, StreamObserver<CancelAllResponse> response) {
    var everywhere = new MassCancellation(gateway, dispatcher.loop());
    dispatcher.unary(
        response,
        caller -> {
          caller.requireAccount(RpcArguments.account(request.getAccount()));
          RpcArguments.require(
              request.getSide() != Side.UNRECOGNIZED, "the side must be buy, sell or unspecified");
          var command =
              RpcArguments.idempotentCommand(caller, request, request.getIdempotencyKey());
          return everywhere
              .run(command.setCancelAll(request))
              .thenApply(count -> CancelAllResponse.newBuilder().setCancelled(count).build());
        });
  }

  @Override
  public void getOrder(GetOrderRequest request, StreamObserver<GetOrderResponse> response) {
    dispatcher.unary(
        response,
        caller -> {
          caller.requireAccount(RpcArguments.account(request.getAccount()));
          Command.Builder command = Command.newBuilder().setGetOrder(request);
          return calls.call(request.getSymbol(), command).thenApply(Result::getOrder);
        });
  }

  @Override
  public void listOpenOrders(
      ListOpenOrdersRequest request, StreamObserver<ListOpenOrdersResponse> response) {
    dispatcher.unary(
        response,
        caller -> {
          PageQuery query =
              query(caller, request.getAccount(), request.getPageSize(), request.getPageToken());
          return askOneOrAll(request.getSymbol(), Command.newBuilder().setOpenOrders(query))
              .thenApply(results -> orders(results, query.getSize()));
        });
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

  @Override
  public void listPositions(
      ListPositionsRequest request, StreamObserver<ListPositionsResponse> response) {
    dispatcher.unary(
        response,
        caller -> {
          PageQuery query =
              query(caller, request.getAccount(), request.getPageSize(), request.getPageToken());
          return askOneOrAll(request.getSymbol(), Command.newBuilder().setPositions(query))
              .thenApply(results -> positions(results, query.getSize()));
        });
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

  /** Asks one instrument or, if the symbol is empty, every partition. */
  private CompletableFuture<List<Result>> askOneOrAll(String symbol, Command.Builder command) {
    return symbol.isEmpty()
        ? calls.callAll(command)
        : calls.call(symbol, command).thenApply(List::of);
  }

  private static PageQuery query(Caller caller, String account, int size, String token) {
    caller.requireAccount(RpcArguments.account(account));
    return RpcArguments.page(size, token).setAccount(account).build();
  }
}

package dev.outcry.gateway.rpc;

import com.google.protobuf.MessageLite;
import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.delivery.ResponseStream;
import dev.outcry.gateway.market.DepthView;
import dev.outcry.gateway.market.LiveView;
import dev.outcry.gateway.market.MarketData;
import dev.outcry.gateway.market.StatusView;
import dev.outcry.gateway.market.ViewCache;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.PageQuery;
import dev.outcry.log.v1.Result;
import dev.outcry.v1.EstimateImpactRequest;
import dev.outcry.v1.EstimateImpactResponse;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.ListAssetsResponse;
import dev.outcry.v1.ListInstrumentsRequest;
import dev.outcry.v1.ListInstrumentsResponse;
import dev.outcry.v1.MarketDataServiceGrpc;
import dev.outcry.v1.Side;
import io.grpc.BindableService;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Serves MarketDataService. */
record MarketDataRpc(Gateway gateway, RpcDispatcher rpc) implements BindableService {
  private static final int DEFAULT_LEVELS = 20;
  private static final int MAX_LEVELS = 10_000;

  @Override
  public ServerServiceDefinition bindService() {
    MarketData markets = gateway.markets();
    return RpcDispatcher.service(
        MarketDataServiceGrpc.getServiceDescriptor(),
        rpc.query(
            MarketDataServiceGrpc.getListAssetsMethod(),
            request ->
                gateway
                    .symbols()
                    .refresh()
                    .thenApply(done -> gateway.symbols().known().assets().values())
                    .thenApply(
                        assets -> ListAssetsResponse.newBuilder().addAllAssets(assets).build())),
        rpc.query(MarketDataServiceGrpc.getListInstrumentsMethod(), this::listInstruments),
        rpc.query(
            MarketDataServiceGrpc.getGetInstrumentMethod(),
            request -> markets.status().of(request.getSymbol()).thenApply(StatusView::instrument)),
        rpc.query(
            MarketDataServiceGrpc.getGetQuoteMethod(),
            request -> book(request.getSymbol()).thenApply(DepthView::quote)),
        rpc.query(
            MarketDataServiceGrpc.getGetDepthMethod(),
            request -> {
              int levels = RpcArguments.count(request.getLevels(), DEFAULT_LEVELS, MAX_LEVELS);
              return book(request.getSymbol()).thenApply(book -> book.depth(levels));
            }),
        rpc.query(
            MarketDataServiceGrpc.getGetVolumeMethod(),
            request -> {
              long from = request.getPrice();
              long to = request.hasToPrice() ? request.getToPrice() : from;
              return book(request.getSymbol()).thenApply(book -> book.volume(from, to));
            }),
        rpc.query(
            MarketDataServiceGrpc.getEstimateImpactMethod(),
            request -> book(request.getSymbol()).thenApply(book -> impact(book, request))),
        rpc.query(
            MarketDataServiceGrpc.getListCandlesMethod(),
            request ->
                ask(request.getSymbol(), Command.newBuilder().setCandles(request))
                    .thenApply(Result::getCandles)),
        rpc.query(
            MarketDataServiceGrpc.getListTradesMethod(),
            request ->
                ask(request.getSymbol(), Command.newBuilder().setTrades(request))
                    .thenApply(Result::getTrades)),
        rpc.subscription(
            MarketDataServiceGrpc.getStreamDepthMethod(),
            (request, client) -> subscribe(markets.depth(), request.getSymbol(), client)),
        rpc.subscription(
            MarketDataServiceGrpc.getStreamQueueMethod(),
            (request, client) -> subscribe(markets.queue(), request.getSymbol(), client)),
        rpc.subscription(
            MarketDataServiceGrpc.getStreamStatusMethod(),
            (request, client) -> subscribe(markets.status(), request.getSymbol(), client)),
        rpc.subscription(
            MarketDataServiceGrpc.getStreamTradesMethod(), markets::subscribeToTrades));
  }

  private CompletableFuture<DepthView> book(String symbol) {
    return gateway.markets().depth().of(symbol);
  }

  private CompletableFuture<Result> ask(String symbol, Command.Builder query) {
    return gateway.calls().call(symbol, query);
  }

  private static <M extends MessageLite> CompletableFuture<ResponseStream.Listener> subscribe(
      ViewCache<? extends LiveView<M>> views, String symbol, ResponseStream<M> client) {
    return views.of(symbol).thenApply(view -> view.subscribe(client));
  }

  private static EstimateImpactResponse impact(DepthView book, EstimateImpactRequest request) {
    boolean buy = request.getSide() == Side.SIDE_BUY;
    RpcArguments.require(
        buy || request.getSide() == Side.SIDE_SELL, "the side must be buy or sell");
    RpcArguments.require(request.getQuantity() > 0, "the quantity must be positive");
    return book.impact(buy, request.getQuantity());
  }

  /** Pages through the directory, giving the status of each symbol that has been listed. */
  private CompletableFuture<ListInstrumentsResponse> listInstruments(
      ListInstrumentsRequest request) {
    PageQuery query = RpcArguments.page(request.getPageSize(), request.getPageToken()).build();
    return gateway
        .symbols()
        .refresh()
        .thenCompose(done -> page(query, request.getIncludeDelisted()));
  }

  private CompletableFuture<ListInstrumentsResponse> page(
      PageQuery query, boolean includeDelisted) {
    var rest = gateway.symbols().known().symbols().tailMap(query.getAfter().getSymbol(), false);
    List<String> symbols = rest.keySet().stream().limit(query.getSize()).toList();
    ListInstrumentsResponse.Builder page = ListInstrumentsResponse.newBuilder();
    if (!symbols.isEmpty() && rest.higherKey(symbols.get(symbols.size() - 1)) != null) {
      page.setNextPageToken(SymbolPage.tokenAfter(symbols.get(symbols.size() - 1)));
    }
    return UnaryCallSender.all(symbols.stream().map(this::statusOf).toList())
        .thenApply(
            statuses -> {
              statuses.stream()
                  .flatMap(Optional::stream)
                  .filter(status -> includeDelisted || !status.getDelisted())
                  .forEach(page::addInstruments);
              return page.build();
            });
  }

  /** Gives nothing for a symbol that was pinned but never listed, as after a gateway's crash. */
  private CompletableFuture<Optional<InstrumentStatus>> statusOf(String symbol) {
    return gateway
        .markets()
        .status()
        .of(symbol)
        .thenApply(view -> Optional.of(view.instrument().getStatus()))
        .exceptionally(
            failure -> {
              if (Status.fromThrowable(failure).getCode() != Status.Code.NOT_FOUND) {
                throw new CompletionException(failure);
              }
              return Optional.empty();
            });
  }
}

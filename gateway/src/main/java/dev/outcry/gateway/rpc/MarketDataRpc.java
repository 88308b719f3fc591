package dev.outcry.gateway.rpc;

import com.google.protobuf.MessageLite;
import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.market.DepthView;
import dev.outcry.gateway.market.LiveView;
import dev.outcry.gateway.market.MarketData;
import dev.outcry.gateway.market.StatusView;
import dev.outcry.gateway.market.ViewCache;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Result;
import dev.outcry.v1.EstimateImpactRequest;
import dev.outcry.v1.EstimateImpactResponse;
import dev.outcry.v1.GetDepthRequest;
import dev.outcry.v1.GetDepthResponse;
import dev.outcry.v1.GetInstrumentRequest;
import dev.outcry.v1.GetInstrumentResponse;
import dev.outcry.v1.GetQuoteRequest;
import dev.outcry.v1.GetQuoteResponse;
import dev.outcry.v1.GetVolumeRequest;
import dev.outcry.v1.GetVolumeResponse;
import dev.outcry.v1.ListCandlesRequest;
import dev.outcry.v1.ListCandlesResponse;
import dev.outcry.v1.ListInstrumentsRequest;
import dev.outcry.v1.ListInstrumentsResponse;
import dev.outcry.v1.ListTradesRequest;
import dev.outcry.v1.ListTradesResponse;
import dev.outcry.v1.MarketDataServiceGrpc;
import dev.outcry.v1.Side;
import dev.outcry.v1.StreamDepthRequest;
import dev.outcry.v1.StreamDepthResponse;
import dev.outcry.v1.StreamQueueRequest;
import dev.outcry.v1.StreamQueueResponse;
import dev.outcry.v1.StreamStatusRequest;
import dev.outcry.v1.StreamStatusResponse;
import dev.outcry.v1.StreamTradesRequest;
import dev.outcry.v1.StreamTradesResponse;
import io.grpc.stub.StreamObserver;
import java.util.function.Function;

/** Serves MarketDataService. */
final class MarketDataRpc extends MarketDataServiceGrpc.MarketDataServiceImplBase {
  private static final int DEFAULT_LEVELS = 20;
  private static final int MAX_LEVELS = 10_000;

  private final MarketData markets;
  private final RpcDispatcher dispatcher;
  private final UnaryCallSender calls;
  private final InstrumentList instruments;

  MarketDataRpc(Gateway gateway, RpcDispatcher dispatcher) {
    this.dispatcher = dispatcher;
    markets = gateway.markets();
    calls = gateway.calls();
    instruments = new InstrumentList(gateway);
  }

  @Override
  public void listInstruments(
      ListInstrumentsRequest request, StreamObserver<ListInstrumentsResponse> response) {
    dispatcher.unary(response, caller -> instruments.page(request));
  }

  @Override
  public void getInstrument(
      GetInstrumentRequest request, StreamObserver<GetInstrumentResponse> response) {
    dispatcher.unary(
        response,
        caller -> markets.status().of(request.getSymbol()).thenApply(MarketDataRpc::instrument));
  }

  private static GetInstrumentResponse instrument(StatusView view) {
    StreamStatusResponse latest = view.latest();
    return GetInstrumentResponse.newBuilder()
        .setStatus(latest.getStatus())
        .setTicker(latest.getTicker())
        .build();
  }

  @Override
  public void getQuote(GetQuoteRequest request, StreamObserver<GetQuoteResponse> response) {
    askDepth(request.getSymbol(), response, DepthView::quote);
  }

  @Override
  public void getDepth(GetDepthRequest request, StreamObserver<GetDepthResponse> response) {
    int levels = RpcArguments.count(request.getLevels(), DEFAULT_LEVELS, MAX_LEVELS);
    askDepth(request.getSymbol(), response, book -> book.depth(levels));
  }

  @Override
  public void getVolume(GetVolumeRequest request, StreamObserver<GetVolumeResponse> response) {
    long toPrice = request.hasToPrice() ? request.getToPrice() : request.getPrice();
    askDepth(request.getSymbol(), response, book -> book.volume(request.getPrice(), toPrice));
  }

  @Override
  public void estimateImpact(
      EstimateImpactRequest request, StreamObserver<EstimateImpactResponse> response) {
    askDepth(
        request.getSymbol(),
        response,
        book -> {
          boolean buy = request.getSide() == Side.SIDE_BUY;
          RpcArguments.require(
              buy || request.getSide() == Side.SIDE_SELL, "the side must be buy or sell");
          RpcArguments.require(request.getQuantity() > 0, "the quantity must be positive");
          return book.impact(buy, request.getQuantity());
        });
  }

  private <T> void askDepth(
      String symbol, StreamObserver<T> response, Function<DepthView, T> question) {
    dispatcher.unary(response, caller -> markets.depth().of(symbol).thenApply(question));
  }

  @Override
  public void listCandles(
      ListCandlesRequest request, StreamObserver<ListCandlesResponse> response) {
    Command.Builder command = Command.newBuilder().setCandles(request);
    dispatcher.unary(
        response, caller -> calls.call(request.getSymbol(), command).thenApply(Result::getCandles));
  }

  @Override
  public void listTrades(ListTradesRequest request, StreamObserver<ListTradesResponse> response) {
    Command.Builder command = Command.newBuilder().setTrades(request);
    dispatcher.unary(
        response, caller -> calls.call(request.getSymbol(), command).thenApply(Result::getTrades));
  }

  @Override
  public void streamDepth(
      StreamDepthRequest request, StreamObserver<StreamDepthResponse> response) {
    subscribe(markets.depth(), request.getSymbol(), response);
  }

  @Override
  public void streamQueue(
      StreamQueueRequest request, StreamObserver<StreamQueueResponse> response) {
    subscribe(markets.queue(), request.getSymbol(), response);
  }

  @Override
  public void streamStatus(
      StreamStatusRequest request, StreamObserver<StreamStatusResponse> response) {
    subscribe(markets.status(), request.getSymbol(), response);
  }

  private <M extends MessageLite> void subscribe(
      ViewCache<? extends LiveView<M>> views, String symbol, StreamObserver<M> response) {
    dispatcher.subscribe(
        response, client -> views.of(symbol).thenApply(view -> view.subscribe(client)));
  }

  @Override
  public void streamTrades(
      StreamTradesRequest request, StreamObserver<StreamTradesResponse> response) {
    dispatcher.subscribe(response, client -> markets.subscribeToTrades(request, client));
  }
}

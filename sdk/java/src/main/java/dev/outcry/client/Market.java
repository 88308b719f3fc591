package dev.outcry.client;

import static dev.outcry.client.IdempotentSubmitter.accepted;

import dev.outcry.client.FeedSubscription.QueueFeed;
import dev.outcry.client.FeedSubscription.TradeFeed;
import dev.outcry.v1.AdminServiceGrpc;
import dev.outcry.v1.Cancel;
import dev.outcry.v1.Candle;
import dev.outcry.v1.DelistInstrumentRequest;
import dev.outcry.v1.EstimateImpactRequest;
import dev.outcry.v1.EstimateImpactResponse;
import dev.outcry.v1.GetDepthRequest;
import dev.outcry.v1.GetDepthResponse;
import dev.outcry.v1.GetQuoteRequest;
import dev.outcry.v1.GetQuoteResponse;
import dev.outcry.v1.GetVolumeRequest;
import dev.outcry.v1.GetVolumeResponse;
import dev.outcry.v1.ListCandlesRequest;
import dev.outcry.v1.ListTradesRequest;
import dev.outcry.v1.MarketDataServiceGrpc;
import dev.outcry.v1.MassCancel;
import dev.outcry.v1.Phase;
import dev.outcry.v1.Position;
import dev.outcry.v1.Reduce;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.Shortfall;
import dev.outcry.v1.Side;
import dev.outcry.v1.StreamQueueResponse;
import dev.outcry.v1.StreamStatusRequest;
import dev.outcry.v1.StreamStatusResponse;
import dev.outcry.v1.Ticker;
import dev.outcry.v1.Trade;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Consumer;

/**
 * One instrument: builders for its orders, its public queries and its feeds. Prices and quantities
 * are given as decimals. Results are the API's protobuf messages, which hold them as scaled whole
 * numbers; {@link #units} converts those to decimals.
 */
public final class Market {
  private final OutcryClient client;
  private final String symbol;
  private final Units units;

  Market(OutcryClient client, String symbol) {
    this.client = client;
    this.symbol = symbol;
    this.units = client.instrumentCache.units(symbol);
  }

  /** Returns the instrument's symbol. */
  public String symbol() {
    return symbol;
  }

  /** Returns the converter between the instrument's decimals and the API's whole numbers. */
  public Units units() {
    return units;
  }

  /** Starts an order to buy. */
  public NewOrder buy(BigDecimal quantity) {
    return order(Side.SIDE_BUY, quantity);
  }

  /** As {@link #buy(BigDecimal)}. */
  public NewOrder buy(String quantity) {
    return buy(new BigDecimal(quantity));
  }

  /**
   * Starts a market order to buy as much as this amount of the quote pays for, fee included. The
   * instrument must be funded.
   */
  public NewOrder buyFor(BigDecimal amount) {
    return buy(BigDecimal.ZERO).spend(amount);
  }

  /** As {@link #buyFor(BigDecimal)}. */
  public NewOrder buyFor(String amount) {
    return buyFor(new BigDecimal(amount));
  }

  /** Starts an order to sell. */
  public NewOrder sell(BigDecimal quantity) {
    return order(Side.SIDE_SELL, quantity);
  }

  /** As {@link #sell(BigDecimal)}. */
  public NewOrder sell(String quantity) {
    return sell(new BigDecimal(quantity));
  }

  /** Starts an order on either side. */
  public NewOrder order(Side side, BigDecimal quantity) {
    return new NewOrder(symbol, units, side, quantity);
  }

  /** Starts an amendment. The order keeps its place in the queue if only its quantity falls. */
  public OrderChange amend(long orderId) {
    return new OrderChange(symbol, units, orderId, null);
  }

  /** Starts an atomic cancel and new order, with the same id and options. */
  public OrderChange replace(long orderId) {
    return replace(orderId, Side.SIDE_UNSPECIFIED);
  }

  /** As {@link #replace(long)}, on the given side. */
  public OrderChange replace(long orderId, Side side) {
    return new OrderChange(symbol, units, orderId, side);
  }

  /** Returns the instruction to cancel an order. */
  public Instruction cancel(long orderId) {
    Cancel cancel = Cancel.newBuilder().setOrderId(orderId).build();
    return account -> request(account).setTag(orderId).setCancel(cancel).build();
  }

  /** Returns the instruction to take this much off an order, which keeps its place. */
  public Instruction reduce(long orderId, BigDecimal quantity) {
    Reduce reduce =
        Reduce.newBuilder().setOrderId(orderId).setQuantity(units.encodeQuantity(quantity)).build();
    return account -> request(account).setTag(orderId).setReduce(reduce).build();
  }

  /** As {@link #reduce(long, BigDecimal)}. */
  public Instruction reduce(long orderId, String quantity) {
    return reduce(orderId, new BigDecimal(quantity));
  }

  /** Returns the instruction to cancel an account's orders on a side, or both if unspecified. */
  public Instruction cancelAll(Side side) {
    return account -> request(account).setMassCancel(MassCancel.newBuilder().setSide(side)).build();
  }

  private Request.Builder request(String account) {
    return Request.newBuilder().setSymbol(symbol).setAccount(account);
  }

  /**
   * Returns a sentence that says why a request in this instrument was rejected, with the field at
   * fault and its limit. It asks the exchange for the limits, and so gives them as they are now.
   */
  public String explain(Request request, RejectReason reason) {
    return explain(request, reason, Shortfall.getDefaultInstance());
  }

  /** As {@link #explain(Request, RejectReason)}, with the amounts of a result's shortfall. */
  public String explain(Request request, RejectReason reason, Shortfall shortfall) {
    Account account = client.account(request.getAccount());
    return new RejectionMessage(
            request,
            client.instrumentCache.get(symbol),
            () -> account.position(symbol).orElse(Position.getDefaultInstance()))
        .explain(reason, shortfall);
  }

  /** Returns the best bid and offer, the spread and the mid. */
  public GetQuoteResponse quote() {
    return client.calls.call(
        MarketDataServiceGrpc.getGetQuoteMethod(),
        GetQuoteRequest.newBuilder().setSymbol(symbol).build());
  }

  /** Returns the best levels of each side, at most 10,000. */
  public GetDepthResponse depth(int levels) {
    return client.calls.call(
        MarketDataServiceGrpc.getGetDepthMethod(),
        GetDepthRequest.newBuilder().setSymbol(symbol).setLevels(levels).build());
  }

  /** Returns the visible volume at one price. */
  public GetVolumeResponse volumeAt(BigDecimal price) {
    return volumeBetween(price, price);
  }

  /** Returns the visible volume in a range of prices, both ends included. */
  public GetVolumeResponse volumeBetween(BigDecimal price, BigDecimal toPrice) {
    return client.calls.call(
        MarketDataServiceGrpc.getGetVolumeMethod(),
        GetVolumeRequest.newBuilder()
            .setSymbol(symbol)
            .setPrice(units.encodePrice(price))
            .setToPrice(units.encodePrice(toPrice))
            .build());
  }

  /** Estimates the fills of a market order of this size against the visible book. */
  public EstimateImpactResponse impact(Side side, BigDecimal quantity) {
    return client.calls.call(
        MarketDataServiceGrpc.getEstimateImpactMethod(),
        EstimateImpactRequest.newBuilder()
            .setSymbol(symbol)
            .setSide(side)
            .setQuantity(units.encodeQuantity(quantity))
            .build());
  }

  /** Returns the trading statistics since the last daily close. */
  public Ticker ticker() {
    return client.instrumentCache.get(symbol).getTicker();
  }

  /** Returns candles of 1 to 1,440 minutes each, oldest first. */
  public List<Candle> candles(int minutes) {
    var method = MarketDataServiceGrpc.getListCandlesMethod();
    var request = ListCandlesRequest.newBuilder().setSymbol(symbol).setMinutes(minutes).build();
    return client.calls.call(method, request).getCandlesList();
  }

  /** Returns the last 100 trades, oldest first. */
  public List<Trade> trades() {
    ListTradesRequest request = ListTradesRequest.newBuilder().setSymbol(symbol).build();
    return client.calls.call(MarketDataServiceGrpc.getListTradesMethod(), request).getTradesList();
  }

  /** Keeps a local copy of the depth, and returns once its first snapshot has arrived. */
  public LocalBook subscribeBook() {
    return subscribeBook(book -> {});
  }

  /** As {@link #subscribeBook()}, and tells the listener after each verified change. */
  public LocalBook subscribeBook(Consumer<LocalBook> listener) {
    return client.subscribe(new DepthFeed(client, symbol, units, listener));
  }

  /** Follows the book order by order: a snapshot, then deltas. A reconnect starts afresh. */
  public Subscription subscribeQueue(Consumer<StreamQueueResponse> listener) {
    return client.subscribe(new QueueFeed(client, symbol, listener));
  }

  /** Follows every trade from now on. None is missed or repeated, even across a reconnect. */
  public Subscription subscribeTrades(Consumer<Trade> listener) {
    return client.subscribe(new TradeFeed(client, symbol, listener));
  }

  /** Follows the phase, indicative price, ticker and current candle, from their values now. */
  public Subscription subscribeStatus(Consumer<StreamStatusResponse> listener) {
    var method = MarketDataServiceGrpc.getStreamStatusMethod();
    var request = StreamStatusRequest.newBuilder().setSymbol(symbol).build();
    return client.subscribe(
        new FeedSubscription<>(client, symbol, method, request) {
          @Override
          boolean accept(StreamStatusResponse message) {
            listener.accept(message);
            return true;
          }
        });
  }

  /**
   * Opens, halts or closes the market, or starts an auction. For operators.
   *
   * @throws RejectedException if the instrument is delisted
   */
  public void setPhase(Phase phase) {
    Request request = request("").setSetPhase(phase).build();
    accepted(request, client.submit(request));
  }

  /** As {@link #setPhase(Phase)}, under a key as in {@link #delist(String)}. */
  public void setPhase(Phase phase, String idempotencyKey) {
    Request request = request("").setSetPhase(phase).build();
    accepted(request, client.submit(request, idempotencyKey));
  }

  /** Delists the instrument, cancels its orders and returns their number. For operators. */
  public long delist() {
    return delist(UnaryCalls.newKey());
  }

  /**
   * As {@link #delist()}, with your own idempotency key of 1 to 64 bytes. For an hour, a repeat
   * gets the first result and does nothing more, even if the instrument has been listed again.
   */
  public long delist(String idempotencyKey) {
    var method = AdminServiceGrpc.getDelistInstrumentMethod();
    var request = DelistInstrumentRequest.newBuilder().setSymbol(symbol).build();
    return client.calls.callWithKey(method, request, idempotencyKey).getCancelled();
  }
}

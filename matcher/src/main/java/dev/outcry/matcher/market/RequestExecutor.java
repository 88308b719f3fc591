package dev.outcry.matcher.market;

import static dev.outcry.v1.RejectReason.REJECT_REASON_ACCOUNT_SUSPENDED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_ASSET_HALTED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_DELISTED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INSUFFICIENT_FUNDS;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_ACCOUNT;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_REQUEST;
import static dev.outcry.v1.RejectReason.REJECT_REASON_MEMORY_FULL;
import static dev.outcry.v1.RejectReason.REJECT_REASON_TOO_MANY_ACCOUNTS;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNKNOWN_ORDER;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNKNOWN_SYMBOL;

import dev.outcry.book.OrderBook;
import dev.outcry.book.Phase;
import dev.outcry.codec.OutcomeEncoder;
import dev.outcry.log.v1.Need;
import dev.outcry.matcher.ledger.ShortfallPolicy;
import dev.outcry.matcher.market.DisconnectLeases.ActiveLease;
import dev.outcry.v1.Fill;
import dev.outcry.v1.MassCancel;
import dev.outcry.v1.Order;
import dev.outcry.v1.Place;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.Shortfall;
import dev.outcry.v1.Side;
import dev.outcry.v1.SubmitResponse;
import dev.outcry.v1.TimeInForce;
import dev.outcry.wire.Names;
import java.math.BigInteger;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Runs requests in markets. The symbol given here counts, not the one in a request. */
public final class RequestExecutor {
  private static final RejectReason ACCEPTED = RejectReason.REJECT_REASON_UNSPECIFIED;

  /** Refusals for lack of money are large, so a funded market's step ends at this size. */
  private static final int FUNDED_OUTCOMES_BYTES = 100_000;

  private final Markets markets;
  private final ShortfallPolicy shortfalls;
  private final RequestTranslator translator = new RequestTranslator();

  /** How many orders the last request removed, if it was a mass cancel. */
  private int cancelled;

  /** Set if the last request was refused for lack of money. */
  private @Nullable Shortfall shortfall;

  /** Set if the last request did not run, because money must be gathered for it. */
  private @Nullable Need need;

  public RequestExecutor(Markets markets, ShortfallPolicy shortfalls) {
    this.markets = markets;
    this.shortfalls = shortfalls;
  }

  /**
   * Runs requests as one step, whose public events are out when this returns. Returns how many ran,
   * which is fewer than all if their outcomes grow large, or the next has a {@link #need}.
   *
   * @param lease the cancel-on-disconnect lease to which new orders are added
   */
  public int run(
      String symbol, List<Request> requests, @Nullable ActiveLease lease, OutcomeEncoder outcomes) {
    need = null;
    InstrumentMarket market = markets.find(symbol);
    if (market == null) {
      requests.forEach(
          request -> outcomes.add(request.getTag(), REJECT_REASON_UNKNOWN_SYMBOL, 0, 0));
      return requests.size();
    }
    markets.begin(market);
    markets.reporter.lease = lease;
    int maxBytes = market.settlement == null ? Integer.MAX_VALUE : FUNDED_OUTCOMES_BYTES;
    int done = 0;
    for (; done < requests.size() && outcomes.size() < maxBytes; done++) {
      Request request = requests.get(done);
      RejectReason reason = runOrAsk(market, request);
      if (need != null) {
        break;
      }
      outcomes.add(request.getTag(), reason, market.sequence, cancelled, shortfall);
    }
    markets.finish(market);
    return done;
  }

  /** Returns the money that the last request waits for, or null if it ran. */
  public @Nullable Need need() {
    return need;
  }

  /** Returns the last request's {@link #need}, and what these later ones will probably need. */
  public List<Need> forecast(String symbol, List<Request> later) {
    return new NeedForecast(Objects.requireNonNull(markets.find(symbol)), shortfalls)
        .of(Objects.requireNonNull(need), later);
  }

  /**
   * Runs one request, and tells what became of the order that it named. The response means nothing
   * if the request has a {@link #need}.
   */
  public SubmitResponse call(String symbol, Request request) {
    need = null;
    InstrumentMarket market = markets.find(symbol);
    if (market == null) {
      return SubmitResponse.newBuilder().setRejectReason(REJECT_REASON_UNKNOWN_SYMBOL).build();
    }
    CallResultCollector collector = new CallResultCollector(request);
    markets.begin(market);
    markets.reporter.collector = collector;
    RejectReason reason = runOrAsk(market, request);
    markets.finish(market);
    if (reason == ACCEPTED) {
      return collector.response(market).setCancelled(cancelled).build();
    }
    SubmitResponse.Builder rejection = SubmitResponse.newBuilder().setRejectReason(reason);
    return (shortfall == null ? rejection : rejection.setShortfall(shortfall)).build();
  }

  /** Runs a request. If it lacks money, this sets either {@link #shortfall} or {@link #need}. */
  private RejectReason runOrAsk(InstrumentMarket market, Request request) {
    shortfall = null;
    RejectReason reason = run(market, request);
    if (reason == REJECT_REASON_INSUFFICIENT_FUNDS) {
      reason = refuseOrAsk(market, request);
    }
    ExecutionListener listener = markets.listener();
    if (listener != null && reason != ACCEPTED && need == null) {
      listener.rejected(market.terms(), request, reason, market.sequence, market.timeNs);
    }
    return reason;
  }

  private RejectReason refuseOrAsk(InstrumentMarket market, Request request) {
    Settlement.Lack lack = Objects.requireNonNull(Objects.requireNonNull(market.settlement).lack);
    String account = request.getAccount();
    String asset = lack.asset().code;
    RejectReason refusal = shortfalls.refusal(account, asset);
    if (refusal == null) {
      market.undoSequence();
      need = ShortfallPolicy.need(account, asset, lack.needed().subtract(lack.replaced()));
      return REJECT_REASON_INSUFFICIENT_FUNDS;
    }
    BigInteger free = lack.asset().freeOf(account).add(lack.replaced());
    shortfall = ShortfallPolicy.shortfall(asset, lack.needed(), free);
    return refusal;
  }

  private RejectReason run(InstrumentMarket market, Request request) {
    market.nextSequence();
    cancelled = 0;
    if (request.getActionCase() == Request.ActionCase.ACTION_NOT_SET) {
      return REJECT_REASON_INVALID_REQUEST;
    }
    if (market.status.getDelisted()) {
      return REJECT_REASON_DELISTED;
    }
    if (market.hasHaltedAsset() && couldTrade(request)) {
      return REJECT_REASON_ASSET_HALTED;
    }
    if (request.hasSetPhase()) {
      return setPhase(market, BookTypes.PHASES.book(request.getSetPhase()));
    }
    MarketAccount account = market.findAccount(request.getAccount());
    if (account == null) {
      return runForNewAccount(market, request);
    }
    if (account.suspended) {
      return REJECT_REASON_ACCOUNT_SUSPENDED;
    }
    return lacksMemory(market, request)
        ? REJECT_REASON_MEMORY_FULL
        : runFor(account.number, market, request);
  }

  /** A change of price or display can need a new level, or more of an order. */
  private boolean lacksMemory(InstrumentMarket market, Request request) {
    MemoryBudget memory = markets.memory();
    return switch (request.getActionCase()) {
      case PLACE ->
          couldRest(request.getPlace())
              && memory.isFull(market)
              && (!meetsBook(market.book, request.getPlace()) || memory.isOverMargin(market));
      case AMEND ->
          (request.getAmend().hasPrice() || request.getAmend().hasDisplay())
              && memory.isOverMargin(market);
      case REPLACE -> memory.isOverMargin(market);
      default -> false;
    };
  }

  private static boolean couldRest(Place order) {
    return order.hasStopPrice()
        || (order.hasPrice()
            && order.getTimeInForce() != TimeInForce.TIME_IN_FORCE_IOC
            && order.getTimeInForce() != TimeInForce.TIME_IN_FORCE_FOK);
  }

  /** Such an order rests only if it has first removed another. */
  private static boolean meetsBook(OrderBook book, Place order) {
    boolean buy = order.getSide() == Side.SIDE_BUY;
    long best = book.bestPrice(buy ? dev.outcry.book.Side.SELL : dev.outcry.book.Side.BUY);
    return book.phase() == Phase.OPEN
        && !order.hasStopPrice()
        && best != OrderBook.NONE
        && (buy ? order.getPrice() >= best : order.getPrice() <= best);
  }

  private static boolean couldTrade(Request request) {
    return request.hasPlace()
        || request.hasAmend()
        || request.hasReplace()
        || (request.hasSetPhase() && request.getSetPhase() != dev.outcry.v1.Phase.PHASE_HALT);
  }

  private static RejectReason setPhase(InstrumentMarket market, @Nullable Phase phase) {
    if (phase == null) {
      return REJECT_REASON_INVALID_REQUEST;
    }
    market.setPhase(phase);
    return ACCEPTED;
  }

  /** Only an accepted order makes a market remember an account. */
  private RejectReason runForNewAccount(InstrumentMarket market, Request request) {
    String name = request.getAccount();
    if (!Names.isAccount(name)) {
      return REJECT_REASON_INVALID_ACCOUNT;
    }
    if (markets.accountRegistry.isSuspended(name)) {
      return REJECT_REASON_ACCOUNT_SUSPENDED;
    }
    if (market.isFullOfAccounts()) {
      RejectReason withoutOrders = request.hasMassCancel() ? ACCEPTED : REJECT_REASON_UNKNOWN_ORDER;
      return request.hasPlace() ? REJECT_REASON_TOO_MANY_ACCOUNTS : withoutOrders;
    }
    if (request.hasPlace()
        && (lacksMemory(market, request) || markets.memory().isOverMargin(market))) {
      return REJECT_REASON_MEMORY_FULL;
    }
    MarketAccount account = market.addAccount(name);
    RejectReason reason = runFor(account.number, market, request);
    if (reason == ACCEPTED && request.hasPlace()) {
      markets.accountRegistry.register(account);
    } else {
      market.removeLastAccount();
    }
    return reason;
  }

  private RejectReason runFor(int account, InstrumentMarket market, Request request) {
    OrderBook book = market.book;
    return switch (request.getActionCase()) {
      case PLACE -> translator.place(market, account, request.getPlace());
      case CANCEL -> BookTypes.api(book.cancel(account, request.getCancel().getOrderId()));
      case REDUCE ->
          BookTypes.api(
              book.reduce(
                  account, request.getReduce().getOrderId(), request.getReduce().getQuantity()));
      case AMEND -> translator.amend(market, account, request.getAmend());
      case REPLACE -> translator.replace(market, account, request.getReplace());
      case MASS_CANCEL -> massCancel(book, account, request.getMassCancel());
      case SET_PHASE, ACTION_NOT_SET -> REJECT_REASON_INVALID_REQUEST;
    };
  }

  private RejectReason massCancel(OrderBook book, int account, MassCancel request) {
    if (request.getSide() == Side.UNRECOGNIZED) {
      return REJECT_REASON_INVALID_REQUEST;
    }
    cancelled = book.cancelAll(account, BookTypes.SIDES.book(request.getSide()));
    return ACCEPTED;
  }

  /** Picks the order that a unary request names, and its fills, out of the request's reports. */
  static final class CallResultCollector {
    private static final int MAX_FILLS = 100;

    private final String account;
    private final OptionalLong orderId;
    private final SubmitResponse.Builder response = SubmitResponse.newBuilder();

    CallResultCollector(Request request) {
      account = request.getAccount();
      orderId =
          switch (request.getActionCase()) {
            case PLACE -> OptionalLong.of(request.getPlace().getOrderId());
            case CANCEL -> OptionalLong.of(request.getCancel().getOrderId());
            case REDUCE -> OptionalLong.of(request.getReduce().getOrderId());
            case AMEND -> OptionalLong.of(request.getAmend().getOrderId());
            case REPLACE -> OptionalLong.of(request.getReplace().getOrderId());
            case MASS_CANCEL, SET_PHASE, ACTION_NOT_SET -> OptionalLong.empty();
          };
    }

    void offer(MarketAccount owner, Order.Builder order, Fill.@Nullable Builder fill) {
      if (orderId.isPresent()
          && order.getOrderId() == orderId.getAsLong()
          && owner.name.equals(account)) {
        response.setOrder(order.clone().setSymbol(owner.market.symbol).setAccount(account));
        if (fill != null && response.getFillsCount() < MAX_FILLS) {
          response.addFills(fill);
        }
      }
    }

    /** Returns the response to an accepted request. A live order is as a query would show it. */
    SubmitResponse.Builder response(InstrumentMarket market) {
      MarketAccount owner = market.findAccount(account);
      if (owner != null && orderId.isPresent()) {
        dev.outcry.book.Order live = market.book.find(owner.number, orderId.getAsLong());
        if (live != null) {
          response.setOrder(market.describe(live));
        }
      }
      return response;
    }
  }
}

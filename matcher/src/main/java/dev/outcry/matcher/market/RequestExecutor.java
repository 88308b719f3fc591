package dev.outcry.matcher.market;

import static dev.outcry.v1.RejectReason.REJECT_REASON_ACCOUNT_SUSPENDED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_DELISTED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_ACCOUNT;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_REQUEST;
import static dev.outcry.v1.RejectReason.REJECT_REASON_TOO_MANY_ACCOUNTS;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNKNOWN_ORDER;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNKNOWN_SYMBOL;

import dev.outcry.book.OrderBook;
import dev.outcry.book.Phase;
import dev.outcry.codec.OutcomeEncoder;
import dev.outcry.matcher.market.DisconnectLeases.ActiveLease;
import dev.outcry.v1.Fill;
import dev.outcry.v1.MassCancel;
import dev.outcry.v1.Order;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.v1.SubmitResponse;
import dev.outcry.wire.Names;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Runs requests in markets. The symbol given here counts, not the one in a request. */
public final class RequestExecutor {
  private static final RejectReason ACCEPTED = RejectReason.REJECT_REASON_UNSPECIFIED;

  private final Markets markets;
  private final RequestTranslator translator = new RequestTranslator();

  /** How many orders the last request removed, if it was a mass cancel. */
  private int cancelled;

  public RequestExecutor(Markets markets) {
    this.markets = markets;
  }

  /**
   * Runs requests as one step, whose public events are out when this returns.
   *
   * @param lease the cancel-on-disconnect lease to which new orders are added
   */
  public void run(
      String symbol, List<Request> requests, @Nullable ActiveLease lease, OutcomeEncoder outcomes) {
    InstrumentMarket market = markets.find(symbol);
    if (market == null) {
      requests.forEach(
          request -> outcomes.add(request.getTag(), REJECT_REASON_UNKNOWN_SYMBOL, 0, 0));
      return;
    }
    markets.begin(market);
    markets.reporter.lease = lease;
    for (Request request : requests) {
      RejectReason reason = run(market, request);
      outcomes.add(request.getTag(), reason, market.sequence, cancelled);
    }
    markets.finish(market);
  }

  /** Runs one request, and tells what became of the order that it named. */
  public SubmitResponse call(String symbol, Request request) {
    InstrumentMarket market = markets.find(symbol);
    if (market == null) {
      return SubmitResponse.newBuilder().setRejectReason(REJECT_REASON_UNKNOWN_SYMBOL).build();
    }
    CallResultCollector collector = new CallResultCollector(request);
    markets.begin(market);
    markets.reporter.collector = collector;
    RejectReason reason = run(market, request);
    markets.finish(market);
    return reason == ACCEPTED
        ? collector.response(market).setCancelled(cancelled).build()
        : SubmitResponse.newBuilder().setRejectReason(reason).build();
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
    if (request.hasSetPhase()) {
      return setPhase(market, BookTypes.PHASES.book(request.getSetPhase()));
    }
    MarketAccount account = market.findAccount(request.getAccount());
    if (account == null) {
      return runForNewAccount(market, request);
    }
    return account.suspended
        ? REJECT_REASON_ACCOUNT_SUSPENDED
        : runFor(account.number, market, request);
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

package dev.outcry.matcher.market;

import dev.outcry.book.Side;
import dev.outcry.log.InstrumentTerms;
import dev.outcry.log.v1.Listing;
import dev.outcry.log.v1.MarketState;
import dev.outcry.log.v1.View;
import dev.outcry.v1.AccountLimits;
import dev.outcry.v1.CancelAllRequest;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.SetAccountLimitsRequest;
import dev.outcry.v1.SetAccountSuspendedRequest;
import io.grpc.Status.Code;
import org.jspecify.annotations.Nullable;

/** Actions on whole instruments and whole accounts. Those that cancel return how many orders. */
public final class AdminOperations {
  private static final int MAX_MARKETS = 50_000;

  private final Markets markets;

  public AdminOperations(Markets markets) {
    this.markets = markets;
  }

  /** Lists an instrument, changes its terms, or lists it again. */
  public InstrumentStatus list(String symbol, Listing listing) throws CommandFailure {
    Instrument terms;
    TradingCalendar calendar;
    try {
      terms = InstrumentTerms.complete(listing.getInstrument());
      calendar = new TradingCalendar(terms, listing.getZone());
    } catch (IllegalArgumentException e) {
      throw new CommandFailure(Code.INVALID_ARGUMENT, e.getMessage());
    }
    if (!terms.getSymbol().equals(symbol)) {
      throw new CommandFailure(Code.INVALID_ARGUMENT, "the listing's symbol is not its command's");
    }
    InstrumentMarket market = markets.find(symbol);
    if (market == null) {
      return create(terms, calendar).status;
    }
    if (!listing.getOnlyIfNew()) {
      checkFixedTerms(market.terms(), terms);
      configure(market, terms, calendar);
    }
    return market.status;
  }

  private InstrumentMarket create(Instrument terms, TradingCalendar calendar)
      throws CommandFailure {
    if (markets.count() >= MAX_MARKETS) {
      throw new CommandFailure(
          Code.RESOURCE_EXHAUSTED, "a partition holds at most " + MAX_MARKETS + " instruments");
    }
    MarketState blank =
        MarketState.newBuilder()
            .setStatus(InstrumentStatus.newBuilder().setInstrument(terms))
            .setZone(calendar.zone)
            .build();
    InstrumentMarket market = markets.add(blank, null);
    configure(market, terms, calendar);
    markets.publish(market, View.VIEW_DEPTH);
    return market;
  }

  private void configure(InstrumentMarket market, Instrument terms, TradingCalendar calendar) {
    markets.begin(market);
    market.configure(terms, calendar);
    markets.finish(market);
  }

  private static void checkFixedTerms(Instrument old, Instrument terms) throws CommandFailure {
    if (old.getPriceScale() != terms.getPriceScale()
        || old.getQuantityScale() != terms.getQuantityScale()
        || old.getTick() != terms.getTick()
        || old.getLot() != terms.getLot()) {
      throw new CommandFailure(
          Code.FAILED_PRECONDITION,
          "the scales, tick and lot of " + old.getSymbol() + " cannot change once it is listed");
    }
  }

  public long delist(String symbol) throws CommandFailure {
    InstrumentMarket market = markets.require(symbol);
    return markets.cancel(market, EndReason.END_REASON_DELISTED, book -> market.delist());
  }

  public void publish(String symbol, View view) throws CommandFailure {
    if (view == View.VIEW_UNSPECIFIED || view == View.UNRECOGNIZED) {
      throw new CommandFailure(Code.INVALID_ARGUMENT, "the view is not a known one");
    }
    markets.publish(markets.require(symbol), view);
  }

  public void setLimits(String symbol, SetAccountLimitsRequest request) throws CommandFailure {
    InstrumentMarket market = markets.require(symbol);
    AccountRegistry.checkName(request.getAccount());
    AccountLimits limits;
    try {
      limits = InstrumentTerms.checked(request.getLimits());
    } catch (IllegalArgumentException e) {
      throw new CommandFailure(Code.INVALID_ARGUMENT, e.getMessage());
    }
    MarketAccount account = market.findAccount(request.getAccount());
    if (account == null && market.isFullOfAccounts()) {
      throw new CommandFailure(
          Code.RESOURCE_EXHAUSTED, symbol + " knows as many accounts as it may");
    }
    markets.begin(market);
    if (account == null) {
      account = market.addAccount(request.getAccount());
      markets.accountRegistry.register(account);
    }
    account.limits = limits;
    market.book.limitAccount(account.number, limits.getMaxOpenOrders(), limits.getMaxPosition());
    markets.finish(market);
  }

  public long setSuspended(SetAccountSuspendedRequest request) throws CommandFailure {
    AccountRegistry.checkName(request.getAccount());
    markets.accountRegistry.setSuspended(request.getAccount(), request.getSuspended());
    return request.getSuspended()
        ? cancelEverywhere(request.getAccount(), null, EndReason.END_REASON_ACCOUNT_SUSPENDED)
        : 0;
  }

  public long cancelAll(CancelAllRequest request) throws CommandFailure {
    AccountRegistry.checkName(request.getAccount());
    if (request.getSide() == dev.outcry.v1.Side.UNRECOGNIZED) {
      throw new CommandFailure(Code.INVALID_ARGUMENT, "side must be buy, sell or unspecified");
    }
    return cancelEverywhere(
        request.getAccount(),
        BookTypes.SIDES.book(request.getSide()),
        EndReason.END_REASON_CANCELLED);
  }

  private long cancelEverywhere(String account, @Nullable Side side, EndReason reason) {
    long cancelled = 0;
    for (MarketAccount owner : markets.accountRegistry.inEachMarket(account).values()) {
      if (owner.market.book.openOrders(owner.number) > 0) {
        cancelled +=
            markets.cancel(owner.market, reason, book -> book.cancelAll(owner.number, side));
      }
    }
    return cancelled;
  }
}

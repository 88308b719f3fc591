package dev.outcry.matcher.market;

import dev.outcry.book.Side;
import dev.outcry.log.InstrumentTerms;
import dev.outcry.log.v1.Listing;
import dev.outcry.log.v1.MarketState;
import dev.outcry.log.v1.View;
import dev.outcry.v1.AccountLimits;
import dev.outcry.v1.CancelAllRequest;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.FeeRates;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.SetAccountFeesRequest;
import dev.outcry.v1.SetAccountLimitsRequest;
import dev.outcry.v1.SetAccountSuspendedRequest;
import io.grpc.Status.Code;
import java.util.function.Supplier;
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
    Instrument terms = checked(() -> InstrumentTerms.complete(listing.getInstrument()));
    TradingCalendar calendar = checked(() -> new TradingCalendar(terms, listing.getZone()));
    if (!terms.getSymbol().equals(symbol)) {
      throw new CommandFailure(Code.INVALID_ARGUMENT, "the listing's symbol is not its command's");
    }
    if (InstrumentTerms.isFunded(terms)) {
      markets.requireMoney();
    }
    InstrumentMarket market = markets.find(symbol);
    if (market == null) {
      return create(terms, calendar).status;
    }
    if (!listing.getOnlyIfNew()) {
      checkFixedTerms(market.terms(), terms);
      if (market.settlement != null) {
        markets.beforeChange(market);
        market.settlement.fees.setInstrumentRates(InstrumentTerms.feeRates(terms));
      }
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
    if (!old.getBase().equals(terms.getBase()) || !old.getQuote().equals(terms.getQuote())) {
      throw new CommandFailure(
          Code.FAILED_PRECONDITION,
          "the base and quote of " + old.getSymbol() + " cannot change once it is listed");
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
    AccountLimits limits = checked(() -> InstrumentTerms.checked(request.getLimits()));
    checkRoom(market, request.getAccount());
    markets.begin(market);
    MarketAccount account = obtainAccount(market, request.getAccount());
    account.limits = limits;
    market.book.limitAccount(account.number, limits.getMaxOpenOrders(), limits.getMaxPosition());
    markets.finish(market);
  }

  public void setFees(String symbol, SetAccountFeesRequest request) throws CommandFailure {
    InstrumentMarket market = markets.require(symbol);
    AccountRegistry.checkName(request.getAccount());
    if (market.settlement == null) {
      throw new CommandFailure(
          Code.FAILED_PRECONDITION, symbol + " has no assets, so all accounts pay its rates");
    }
    FeeRates rates = checked(() -> InstrumentTerms.checked(request.getRates()));
    checkRoom(market, request.getAccount());
    MarketAccount known = market.findAccount(request.getAccount());
    markets.beforeChange(market);
    int tier =
        market.settlement.fees.replace(
            known == null ? FeeSchedule.NOT_SET : known.feeTier, request.hasRates() ? rates : null);
    markets.begin(market);
    obtainAccount(market, request.getAccount()).feeTier = tier;
    markets.finish(market);
  }

  private static <T> T checked(Supplier<T> terms) throws CommandFailure {
    try {
      return terms.get();
    } catch (IllegalArgumentException e) {
      throw new CommandFailure(Code.INVALID_ARGUMENT, e.getMessage());
    }
  }

  private static void checkRoom(InstrumentMarket market, String account) throws CommandFailure {
    if (market.findAccount(account) == null && market.isFullOfAccounts()) {
      throw new CommandFailure(
          Code.RESOURCE_EXHAUSTED, market.symbol + " knows as many accounts as it may");
    }
  }

  private MarketAccount obtainAccount(InstrumentMarket market, String name) {
    MarketAccount account = market.findAccount(name);
    if (account == null) {
      account = market.addAccount(name);
      markets.accountRegistry.register(account);
    }
    return market.accountToChange(account.number);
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

package dev.outcry.matcher.market;

import dev.outcry.book.Aggressor;
import dev.outcry.book.BookListener;
import dev.outcry.book.Order;
import dev.outcry.book.Side;
import dev.outcry.codec.ReportEncoder;
import dev.outcry.matcher.market.DisconnectLeases.ActiveLease;
import dev.outcry.matcher.market.RequestExecutor.CallResultCollector;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.Fill;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Liquidity;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.Trade;
import dev.outcry.wire.Amounts;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * Turns what books do into reports, public events, positions and money. Only one market takes a
 * step at a time, so a partition needs one reporter. Nothing here is saved.
 */
final class ExecutionReporter implements BookListener {
  private static final EndReason LIVE = EndReason.END_REASON_UNSPECIFIED;

  final FeedBuilder feed;

  /** The reason to report for orders that are cancelled in this step. */
  EndReason cancelReason = EndReason.END_REASON_CANCELLED;

  /** The cancel-on-disconnect lease to which the orders placed in this step are added. */
  @Nullable ActiveLease lease;

  /** Builds the response, if this step is a unary request. */
  @Nullable CallResultCollector collector;

  /** Null in a matcher, whose events are all that it needs. */
  @Nullable ExecutionListener listener;

  private final Markets.Output events;
  private final ReportEncoder reports = new ReportEncoder();
  private final dev.outcry.v1.Order.Builder orderBuilder = dev.outcry.v1.Order.newBuilder();
  private final Fill.Builder fillBuilder = Fill.newBuilder();
  private final Trade.Builder tradeBuilder = Trade.newBuilder();
  private InstrumentMarket market;

  /** The market is set when a step begins, and a book reports nothing outside a step. */
  @SuppressWarnings("NullAway.Init")
  ExecutionReporter(Markets.Output events) {
    this.events = events;
    feed = new FeedBuilder(events);
  }

  /** Starts a market's step, with the default settings. */
  void begin(InstrumentMarket next) {
    market = next;
    cancelReason = EndReason.END_REASON_CANCELLED;
    lease = null;
    collector = null;
  }

  @Override
  public void accepted(Order order) {
    if (lease != null) {
      lease.add(accountOf(order), order.id());
    }
    if (market.settlement != null) {
      market.settlement.hold(order);
    }
    send(ReportType.REPORT_TYPE_ACCEPTED, order, LIVE);
  }

  @Override
  public void changing(Order order) {
    if (market.settlement != null) {
      market.settlement.release(order);
    }
  }

  @Override
  public void changed(Order order) {
    if (market.settlement != null) {
      market.settlement.hold(order);
    }
    send(ReportType.REPORT_TYPE_CHANGED, order, LIVE);
  }

  @Override
  public void triggered(Order order) {
    send(ReportType.REPORT_TYPE_TRIGGERED, order, LIVE);
  }

  @Override
  public void ended(Order order, dev.outcry.book.EndReason reason) {
    accountOf(order).leaveLease(order.id());
    if (market.settlement != null) {
      market.settlement.release(order);
    }
    EndReason told =
        reason == dev.outcry.book.EndReason.CANCELLED
            ? cancelReason
            : BookTypes.END_REASONS.api(reason);
    send(ReportType.REPORT_TYPE_ENDED, order, told);
  }

  @Override
  public void traded(Order buy, Order sell, long price, long quantity, Aggressor aggressor) {
    Trade trade =
        tradeBuilder
            .setSymbol(market.symbol)
            .setTradeId(market.statistics.lastTradeId() + 1)
            .setPrice(price)
            .setQuantity(quantity)
            .setAggressor(BookTypes.AGGRESSORS.api(aggressor))
            .setTimeNs(market.timeNs)
            .setPriceScale(market.scales.price())
            .setQuantityScale(market.scales.quantity())
            .build();
    market.statistics.add(trade);
    feed.trade(market, trade);
    PositionTracker buyer = market.accountToChange(buy.account()).position;
    PositionTracker seller = market.accountToChange(sell.account()).position;
    // From rules 2 a self-trade skips the position, since its legs would move the mean price.
    if (buy.account() != sell.account() || market.rulesVersion == 1) {
      buyer.trade(price, quantity);
      seller.trade(price, -quantity);
    }
    int buyPpm = feePpm(buy, aggressor == Aggressor.SELL);
    int sellPpm = feePpm(sell, aggressor == Aggressor.BUY);
    if (market.settlement != null) {
      market.settlement.settle(buy, sell, price, quantity, buyPpm, sellPpm);
    }
    addFill(buy, trade, liquidity(aggressor, Aggressor.BUY), buyPpm);
    addFill(sell, trade, liquidity(aggressor, Aggressor.SELL), sellPpm);
    send();
  }

  @Override
  public void shown(
      long entry,
      Side side,
      long price,
      long before,
      long after,
      long levelQuantity,
      int levelOrders) {
    feed.shown(market, entry, side, price, before, after, levelQuantity, levelOrders);
  }

  private static Liquidity liquidity(Aggressor aggressor, Aggressor party) {
    if (aggressor == Aggressor.AUCTION) {
      return Liquidity.LIQUIDITY_AUCTION;
    }
    return aggressor == party ? Liquidity.LIQUIDITY_TAKER : Liquidity.LIQUIDITY_MAKER;
  }

  private int feePpm(Order order, boolean maker) {
    if (market.settlement != null) {
      return market.settlement.feePpm(order, maker);
    }
    Instrument terms = market.terms();
    return maker ? terms.getMakerFeePpm() : terms.getTakerFeePpm();
  }

  private void addFill(Order order, Trade trade, Liquidity liquidity, int ppm) {
    long price = trade.getPrice();
    long quantity = trade.getQuantity();
    Fill.Builder fill =
        fillBuilder
            .clear()
            .setTradeId(trade.getTradeId())
            .setPrice(price)
            .setQuantity(quantity)
            .setLiquidity(liquidity);
    boolean maker = liquidity == Liquidity.LIQUIDITY_MAKER;
    if (ppm != 0) {
      long feePrice = market.rulesVersion == 1 ? price : Math.abs(price);
      BigDecimal fee = market.scales.fee(feePrice, quantity, ppm);
      if (market.settlement != null && fee.scale() > Amounts.PLACES) {
        // Cuts it as the settlement did, and keeps the scale in which a position counts fees.
        fee = fee.setScale(Amounts.PLACES, RoundingMode.DOWN).setScale(fee.scale());
        accountOf(order).position.charge(maker, fee.unscaledValue());
      } else {
        accountOf(order).position.charge(maker, feePrice, quantity, ppm);
      }
      fill.setFee(market.scales.format(fee));
    }
    add(ReportType.REPORT_TYPE_FILL, order, LIVE, fill);
  }

  private void send(ReportType type, Order order, EndReason end) {
    add(type, order, end, null);
    send();
  }

  private void add(ReportType type, Order order, EndReason end, Fill.@Nullable Builder fill) {
    MarketAccount account = accountOf(order);
    var described = BookTypes.describe(order, orderBuilder).setEndReason(end);
    reports.add(
        type, market.symbolUtf8, account.nameUtf8, described, fill, market.sequence, market.timeNs);
    if (collector != null) {
      collector.offer(account, described, fill);
    }
    if (listener != null) {
      tell(listener, type, described.setSymbol(market.symbol).setAccount(account.name), fill);
    }
  }

  private void tell(
      ExecutionListener to,
      ReportType type,
      dev.outcry.v1.Order.Builder order,
      Fill.@Nullable Builder fill) {
    Report.Builder report =
        Report.newBuilder()
            .setType(type)
            .setOrder(order)
            .setSequence(market.sequence)
            .setTimeNs(market.timeNs);
    to.reported(market.terms(), (fill == null ? report : report.setFill(fill)).build());
  }

  private void send() {
    market.bookChanged = true;
    events.report(reports);
    reports.clear();
  }

  private MarketAccount accountOf(Order order) {
    return market.accounts.get(order.account());
  }
}

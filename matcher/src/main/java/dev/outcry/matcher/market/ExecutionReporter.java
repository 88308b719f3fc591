package dev.outcry.matcher.market;

import dev.outcry.book.Aggressor;
import dev.outcry.book.BookListener;
import dev.outcry.book.Order;
import dev.outcry.book.Side;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.Fill;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Liquidity;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.Trade;
import org.jspecify.annotations.Nullable;

/** Turns what one market's book does into reports, public events and positions. */
final class ExecutionReporter implements BookListener {
  private static final EndReason LIVE = EndReason.END_REASON_UNSPECIFIED;

  private final InstrumentMarket market;
  private final MarketContext context;

  ExecutionReporter(InstrumentMarket market, MarketContext context) {
    this.market = market;
    this.context = context;
  }

  @Override
  public void accepted(Order order) {
    if (context.lease != null) {
      context.lease.add(accountOf(order), order.id());
    }
    send(ReportType.REPORT_TYPE_ACCEPTED, order, LIVE);
  }

  @Override
  public void changed(Order order) {
    send(ReportType.REPORT_TYPE_CHANGED, order, LIVE);
  }

  @Override
  public void triggered(Order order) {
    send(ReportType.REPORT_TYPE_TRIGGERED, order, LIVE);
  }

  @Override
  public void ended(Order order, dev.outcry.book.EndReason reason) {
    accountOf(order).leaveLease(order.id());
    EndReason told =
        reason == dev.outcry.book.EndReason.CANCELLED
            ? context.cancelReason
            : BookTypes.END_REASONS.api(reason);
    send(ReportType.REPORT_TYPE_ENDED, order, told);
  }

  @Override
  public void traded(Order buy, Order sell, long price, long quantity, Aggressor aggressor) {
    Trade trade =
        context
            .trade
            .setSymbol(market.symbol)
            .setTradeId(market.statistics.lastTradeId() + 1)
            .setPrice(price)
            .setQuantity(quantity)
            .setAggressor(BookTypes.AGGRESSORS.api(aggressor))
            .setTimeNs(market.timeNs())
            .setPriceScale(market.scales.price())
            .setQuantityScale(market.scales.quantity())
            .build();
    market.statistics.add(trade);
    context.feed.trade(market, trade);
    // From rules 2 a self-trade skips the position, since its legs would move the mean price.
    if (buy.account() != sell.account() || context.rulesVersion == 1) {
      accountOf(buy).position.trade(price, quantity);
      accountOf(sell).position.trade(price, -quantity);
    }
    addFill(buy, trade, liquidity(aggressor, Aggressor.BUY));
    addFill(sell, trade, liquidity(aggressor, Aggressor.SELL));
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
    context.feed.shown(market, entry, side, price, before, after, levelQuantity, levelOrders);
  }

  private static Liquidity liquidity(Aggressor aggressor, Aggressor party) {
    if (aggressor == Aggressor.AUCTION) {
      return Liquidity.LIQUIDITY_AUCTION;
    }
    return aggressor == party ? Liquidity.LIQUIDITY_TAKER : Liquidity.LIQUIDITY_MAKER;
  }

  private void addFill(Order order, Trade trade, Liquidity liquidity) {
    long price = trade.getPrice();
    long quantity = trade.getQuantity();
    Fill.Builder fill =
        context
            .fill
            .clear()
            .setTradeId(trade.getTradeId())
            .setPrice(price)
            .setQuantity(quantity)
            .setLiquidity(liquidity);
    boolean maker = liquidity == Liquidity.LIQUIDITY_MAKER;
    Instrument terms = market.terms();
    int ppm = maker ? terms.getMakerFeePpm() : terms.getTakerFeePpm();
    if (ppm != 0) {
      long feePrice = context.rulesVersion == 1 ? price : Math.abs(price);
      accountOf(order).position.charge(maker, feePrice, quantity, ppm);
      fill.setFee(market.scales.fee(feePrice, quantity, ppm));
    }
    add(ReportType.REPORT_TYPE_FILL, order, LIVE, fill);
  }

  private void send(ReportType type, Order order, EndReason end) {
    add(type, order, end, null);
    send();
  }

  private void add(ReportType type, Order order, EndReason end, Fill.@Nullable Builder fill) {
    MarketAccount account = accountOf(order);
    var described = BookTypes.describe(order, context.order).setEndReason(end);
    context.reports.add(
        type,
        market.symbolUtf8,
        account.nameUtf8,
        described,
        fill,
        market.sequence(),
        market.timeNs());
    if (context.collector != null) {
      context.collector.offer(account, described, fill);
    }
  }

  private void send() {
    context.bookChanged = true;

    context.events.report(context.reports);
    context.reports.clear();
  }

  private MarketAccount accountOf(Order order) {
    return market.accounts.get(order.account());
  }
}

package dev.outcry.matcher.market;

import dev.outcry.codec.ReportEncoder;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.Fill;
import dev.outcry.v1.Order;
import dev.outcry.v1.Trade;
import org.jspecify.annotations.Nullable;

/**
 * State that a partition's markets share: the output, reusable builders, the rules version, and the
 * settings of the current step. None of it is saved with the markets.
 */
final class MarketContext {
  final MarketOutput events;
  final FeedBuilder feed;
  final ReportEncoder reports = new ReportEncoder();
  final Order.Builder order = Order.newBuilder();
  final Fill.Builder fill = Fill.newBuilder();
  final Trade.Builder trade = Trade.newBuilder();

  int rulesVersion;

  /** The reason to report for orders that are cancelled in this step. */
  EndReason cancelReason = EndReason.END_REASON_CANCELLED;

  /** The lease that takes the orders placed in this step. */
  @Nullable LeasedOrders lease;

  /** Builds the response, if this step is a unary request. */
  @Nullable CallResultCollector collector;

  /** Whether anything has happened that could move an auction's price. */
  boolean bookChanged;

  MarketContext(MarketOutput events) {
    this.events = events;
    feed = new FeedBuilder(events);
  }

  void clear() {
    cancelReason = EndReason.END_REASON_CANCELLED;
    lease = null;
    collector = null;
    bookChanged = false;
  }
}

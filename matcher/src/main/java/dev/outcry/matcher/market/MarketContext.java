package dev.outcry.matcher.market;

import dev.outcry.codec.ReportEncoder;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.Fill;
import dev.outcry.v1.Order;
import dev.outcry.v1.Trade;
import org.jspecify.annotations.Nullable;

/**
 * What a partition's markets share while one of them takes a step: the way out, reused builders,
 * the version of the rules, and the circumstances of the step. None of it is saved with them.
 */
final class MarketContext {
  final MarketOutput events;
  final FeedBuilder feed;
  final ReportEncoder reports = new ReportEncoder();
  final Order.Builder order = Order.newBuilder();
  final Fill.Builder fill = Fill.newBuilder();
  final Trade.Builder trade = Trade.newBuilder();

  int rulesVersion;

  /** What owners are told when the book cancels their orders. */
  EndReason cancelReason = EndReason.END_REASON_CANCELLED;

  /** Holds the orders that are placed. */
  @Nullable LeasedOrders lease;

  /** Also hears each report. */
  @Nullable CallResultCollector witness;

  /** Whether anything has happened that could move an auction's price. */
  boolean bookChanged;

  MarketContext(MarketOutput events) {
    this.events = events;
    feed = new FeedBuilder(events);
  }

  void clear() {
    cancelReason = EndReason.END_REASON_CANCELLED;
    lease = null;
    witness = null;
    bookChanged = false;
  }
}

package dev.outcry.gateway.market;

import dev.outcry.log.v1.MarketEvents;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.EstimateImpactResponse;
import dev.outcry.v1.GetDepthResponse;
import dev.outcry.v1.GetQuoteResponse;
import dev.outcry.v1.GetVolumeResponse;
import dev.outcry.v1.Level;
import dev.outcry.v1.StreamDepthResponse;
import dev.outcry.wire.DepthCopy;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** A market's visible price levels, and the queries that they answer. */
public final class DepthView extends LiveView<StreamDepthResponse> {
  /** How many decimal places a mean price has beyond the price scale. */
  private static final int MEAN_PLACES = 12;

  private final DepthCopy copy = new DepthCopy();
  private final LevelSums bids = new LevelSums(copy.bids());
  private final LevelSums asks = new LevelSums(copy.asks());
  private BookUpdate last = BookUpdate.getDefaultInstance();

  @Override
  void apply(MarketEvents events) {
    BookUpdate update = events.getBook();
    // A current copy ignores the snapshots that are published for other readers.
    if (!events.hasBook() || (update.hasSnapshot() && copy.isCurrent())) {
      return;
    }
    DepthCopy.Step step = copy.apply(update);
    if (step == DepthCopy.Step.GAP || step == DepthCopy.Step.CORRUPT) {
      throw new IllegalStateException(
          "the depth of " + events.getSymbol() + " fails at " + update.getSequence() + ": " + step);
    }
    last = update;
    bids.changed(update.getBidsList());
    asks.changed(update.getAsksList());
    if (hasSubscribers()) {
      publish(StreamDepthResponse.newBuilder().setUpdate(update).build());
    }
  }

  @Override
  Iterator<StreamDepthResponse> snapshot() {
    List<Level> bidLevels = List.copyOf(copy.bids().values());
    List<Level> askLevels = List.copyOf(copy.asks().values());
    BookUpdate head = last.toBuilder().clearBids().clearAsks().build();
    int split = bidLevels.size();
    return parts(
        split + askLevels.size(),
        (part, from, to) ->
            StreamDepthResponse.newBuilder()
                .setUpdate(
                    head.toBuilder()
                        .setSnapshot(part)
                        .addAllBids(bidLevels.subList(Math.min(from, split), Math.min(to, split)))
                        .addAllAsks(
                            askLevels.subList(Math.max(0, from - split), Math.max(0, to - split))))
                .build());
  }

  public GetQuoteResponse quote() {
    GetQuoteResponse.Builder quote = GetQuoteResponse.newBuilder().setSequence(copy.sequence());
    best(copy.bids(), 1).forEach(quote::setBid);
    best(copy.asks(), 1).forEach(quote::setAsk);
    if (quote.hasBid() && quote.hasAsk()) {
      BigDecimal bid = price(quote.getBid().getPrice());
      BigDecimal ask = price(quote.getAsk().getPrice());
      quote
          .setSpread(text(ask.subtract(bid)))
          .setMid(text(ask.add(bid).multiply(new BigDecimal("0.5"))));
    }
    return quote.build();
  }

  public GetDepthResponse depth(int levels) {
    return GetDepthResponse.newBuilder()
        .addAllBids(best(copy.bids(), levels))
        .addAllAsks(best(copy.asks(), levels))
        .setSequence(copy.sequence())
        .build();
  }

  public GetVolumeResponse volume(long onePrice, long otherPrice) {
    LevelSums.Sum bid = bids.sum(onePrice, otherPrice, Long.MAX_VALUE);
    LevelSums.Sum ask = asks.sum(onePrice, otherPrice, Long.MAX_VALUE);
    return GetVolumeResponse.newBuilder()
        .setBidQuantity(bid.quantity)
        .setBidOrders(bid.orders)
        .setAskQuantity(ask.quantity)
        .setAskOrders(ask.orders)
        .build();
  }

  public EstimateImpactResponse impact(boolean buy, long quantity) {
    LevelSums.Sum swept = (buy ? asks : bids).sum(Long.MIN_VALUE, Long.MAX_VALUE, quantity);
    if (swept.quantity == 0) {
      return EstimateImpactResponse.getDefaultInstance();
    }
    int scale = last.getPriceScale();
    BigDecimal mean =
        new BigDecimal(swept.notional, scale)
            .divide(
                BigDecimal.valueOf(swept.quantity), scale + MEAN_PLACES, RoundingMode.HALF_EVEN);
    return EstimateImpactResponse.newBuilder()
        .setQuantity(swept.quantity)
        .setAveragePrice(text(mean))
        .setImpact(text(mean.subtract(price(swept.firstPrice)).abs()))
        .setWorstPrice(swept.lastPrice)
        .setLevels(swept.levels)
        .build();
  }

  private static List<Level> best(Map<Long, Level> side, int levels) {
    return side.values().stream().limit(levels).toList();
  }

  private BigDecimal price(long units) {
    return BigDecimal.valueOf(units, last.getPriceScale());
  }

  /** Formats a price with the scale's decimal places, and more only if they are needed. */
  private String text(BigDecimal price) {
    BigDecimal shortest = price.stripTrailingZeros();
    return shortest.setScale(Math.max(last.getPriceScale(), shortest.scale())).toPlainString();
  }
}

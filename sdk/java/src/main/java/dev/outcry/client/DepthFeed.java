package dev.outcry.client;

import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Level;
import dev.outcry.v1.MarketDataServiceGrpc;
import dev.outcry.v1.StreamDepthRequest;
import dev.outcry.v1.StreamDepthResponse;
import dev.outcry.wire.DepthCopy;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/** Keeps a {@link LocalBook} from the depth stream. */
final class DepthFeed extends FeedSubscription<StreamDepthRequest, StreamDepthResponse>
    implements LocalBook {
  private final Units units;
  private final Consumer<LocalBook> listener;
  private DepthCopy copy = new DepthCopy();

  DepthFeed(OutcryClient client, String symbol, Units units, Consumer<LocalBook> listener) {
    super(
        client,
        symbol,
        MarketDataServiceGrpc.getStreamDepthMethod(),
        StreamDepthRequest.newBuilder().setSymbol(symbol).build());
    this.units = units;
    this.listener = listener;
  }

  @Override
  boolean accept(StreamDepthResponse message) {
    if (!message.hasUpdate()) {
      return false;
    }
    BookUpdate update = message.getUpdate();
    if (!update.hasSnapshot()) {
      recordLatency(update.getTimeNs());
    }
    DepthCopy.Step step = apply(update);
    if (step == DepthCopy.Step.CURRENT) {
      listener.accept(this);
    } else if (step == DepthCopy.Step.GAP) {
      restartAtGap();
    } else if (step == DepthCopy.Step.CORRUPT) {
      checksumFailures.incrementAndGet();
      stream.restart("the checksum differs");
    }
    return step == DepthCopy.Step.CURRENT;
  }

  private synchronized DepthCopy.Step apply(BookUpdate update) {
    return copy.apply(update);
  }

  @Override
  synchronized void reset() {
    copy = new DepthCopy();
  }

  @Override
  public synchronized boolean isCurrent() {
    return copy.isCurrent() && !isEnded();
  }

  @Override
  public synchronized long sequence() {
    return copy.sequence();
  }

  @Override
  public synchronized List<PriceLevel> bids(int levels) {
    return best(copy.bids().values(), levels);
  }

  @Override
  public synchronized List<PriceLevel> asks(int levels) {
    return best(copy.asks().values(), levels);
  }

  private List<PriceLevel> best(Collection<Level> side, int levels) {
    return side.stream().limit(isCurrent() ? levels : 0).map(this::decimal).toList();
  }

  private PriceLevel decimal(Level level) {
    return new PriceLevel(
        units.price(level.getPrice()), units.quantity(level.getQuantity()), level.getOrders());
  }
}

package dev.outcry.tests.faults;

import com.google.common.collect.Iterators;
import dev.outcry.client.Market;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.v1.Cancel;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Place;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Sends requests that cost the client little, and none of which may be rejected. */
final class Flood implements OrderListener {
  private static final int LEVELS = 1000;
  private static final int MIDDLE = 10_000;
  private static final int ORDERS_A_TURN = 64;

  private final String account;
  private final List<Market> markets;
  private final PauseMeter meter;
  private final Map<String, PauseMeter.Sequence> sequences = new HashMap<>();
  private final OrderStream stream;
  private final AtomicLong answered = new AtomicLong();
  private final long startNs = System.nanoTime();
  private long lastId;
  private @Nullable Pacer pacer;

  Flood(OutcryClient client, String account, List<Market> markets, PauseMeter meter) {
    this.account = account;
    this.markets = markets;
    this.meter = meter;
    markets.forEach(market -> sequences.put(market.symbol(), meter.addSequence()));
    stream = client.openStream(StreamSettings.defaults(), this);
  }

  /** Leaves so many more orders resting in each market. */
  void rest(int orders) {
    for (Market market : markets) {
      for (int i = 0; i < orders; i++) {
        send(market, place(i % 2 == 0 ? Side.SIDE_BUY : Side.SIDE_SELL, 1 + i / 2 % LEVELS));
      }
    }
  }

  /**
   * Places orders in each market and removes them again, one in eight by a trade, so the books end
   * as they were.
   */
  void churn() {
    markets.forEach(market -> churn(market, ORDERS_A_TURN));
  }

  private void churn(Market market, int orders) {
    long firstId = lastId + 1;
    for (int i = 0; i < orders; i++) {
      send(market, place(Side.SIDE_BUY, i % 8));
    }
    for (int i = 0; i < orders; i++) {
      Cancel.Builder cancel = Cancel.newBuilder().setOrderId(firstId + i);
      send(market, i % 8 == 0 ? place(Side.SIDE_SELL, 0) : Request.newBuilder().setCancel(cancel));
    }
  }

  /** As {@link #churnAt}, but a little every millisecond, in one market after another. */
  void churnEvenlyAt(int requestsPerSecond) {
    Iterator<Market> turns = Iterators.cycle(markets);
    int orders = Math.max(1, requestsPerSecond / 2000);
    pacer = new Pacer(1000, () -> churn(turns.next(), orders), meter.failed);
  }

  /** Goes on churning on another thread, until {@link #finish}. */
  void churnAt(int requestsPerSecond) {
    double turnsPerSecond = requestsPerSecond / (2.0 * ORDERS_A_TURN * markets.size());
    pacer = new Pacer(turnsPerSecond, this::churn, meter.failed);
  }

  private Request.Builder place(Side side, int ticksAway) {
    return Request.newBuilder()
        .setPlace(
            Place.newBuilder()
                .setOrderId(++lastId)
                .setSide(side)
                .setPrice(side == Side.SIDE_BUY ? MIDDLE - ticksAway : MIDDLE + ticksAway)
                .setQuantity(1));
  }

  private void send(Market market, Request.Builder request) {
    // The outcome brings the tag back, so the time of sending need not be kept.
    request.setTag(TimeUnit.NANOSECONDS.toMicros(System.nanoTime() - startNs));
    stream.send(request.setSymbol(market.symbol()).setAccount(account).build());
  }

  @Override
  public void onOutcome(Outcome outcome) {
    if (outcome.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED) {
      throw new AssertionError("rejected: " + outcome);
    }
    sequences.get(outcome.getSymbol()).answered(startNs + 1000 * outcome.getTag());
    answered.incrementAndGet();
  }

  @Override
  public void onFailure(OutcryException failure) {
    meter.failed.completeExceptionally(failure);
  }

  long answered() {
    return answered.get();
  }

  /** Stops churning, and waits for every outcome. */
  void finish() {
    if (pacer != null) {
      pacer.finish();
    }
    stream.flush();
  }
}

package dev.outcry.tests.faults;

import dev.outcry.client.Market;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.StreamSettings;
import dev.outcry.v1.Cancel;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Place;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Sends requests as fast as the exchange takes them. */
final class Flood implements OrderListener {
  private static final int LEVELS = 1000;
  private static final int MIDDLE = 10_000;
  private static final int ORDERS_A_TURN = 64;

  private final List<Market> markets;
  private final OrderStream stream;
  private final AtomicLong answered = new AtomicLong();
  private long lastId;

  Flood(OutcryClient client, List<Market> markets) {
    this.markets = markets;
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
    for (Market market : markets) {
      long firstId = lastId + 1;
      for (int i = 0; i < ORDERS_A_TURN; i++) {
        send(market, place(Side.SIDE_BUY, i % 8));
      }
      for (int i = 0; i < ORDERS_A_TURN; i++) {
        Cancel.Builder cancel = Cancel.newBuilder().setOrderId(firstId + i);
        send(
            market, i % 8 == 0 ? place(Side.SIDE_SELL, 0) : Request.newBuilder().setCancel(cancel));
      }
    }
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
    stream.send(request.setSymbol(market.symbol()).setAccount("flood").build());
  }

  @Override
  public void onOutcome(Outcome outcome) {
    if (outcome.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED) {
      throw new AssertionError("rejected: " + outcome);
    }
    answered.incrementAndGet();
  }

  long answered() {
    return answered.get();
  }

  /** Waits for every outcome. */
  void flush() {
    stream.flush();
  }
}

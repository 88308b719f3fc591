package dev.outcry.replay.venue;

import dev.outcry.client.OrderListener;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.matcher.Engine;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Position;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.SubmitMovementResponse;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The matcher's own state machine, on the caller's thread and clock. */
public final class LocalVenue implements Venue {
  private static final int BATCH_REQUESTS = 256;

  private final Engine engine = new Engine(this::deliver);
  private final Map<String, Instrument> listed = new HashMap<>();
  private final List<Request> batch = new ArrayList<>();
  private final Consumer<MarketEvents> feed;
  private OrderListener listener = new OrderListener() {};

  public LocalVenue() {
    this(events -> {});
  }

  /** A venue that also gives out its public feed. */
  public LocalVenue(Consumer<MarketEvents> feed) {
    this.feed = feed;
  }

  /** Returns an account's position, as the matcher has it. */
  public Position position(String symbol, String account) {
    return engine.position(symbol, account);
  }

  /** Makes a movement after the requests sent so far, and does not tell the listener. */
  public SubmitMovementResponse submit(Movement movement) {
    flush();
    return engine.submit(movement);
  }

  @Override
  public void listen(OrderListener listener) {
    this.listener = listener;
  }

  @Override
  public void list(List<Asset> assets, Collection<Instrument> instruments) {
    assets.forEach(engine::putAsset);
    instruments.forEach(this::listIfNew);
  }

  @Override
  public Instrument listIfNew(Instrument terms) {
    return listed.computeIfAbsent(
        terms.getSymbol(), symbol -> engine.putInstrument(terms).getInstrument());
  }

  @Override
  public void advanceTo(long timeNs) {
    flush();
    engine.advanceTo(timeNs);
  }

  @Override
  public void send(Request request) {
    batch.add(request);
    if (batch.size() == BATCH_REQUESTS) {
      flush();
    }
  }

  @Override
  public void send(Movement movement, long tag) {
    RejectReason reason = submit(movement).getRejectReason();
    listener.onOutcome(Outcome.newBuilder().setTag(tag).setRejectReason(reason).build());
  }

  @Override
  public void push() {
    flush();
  }

  @Override
  public void flush() {
    if (!batch.isEmpty()) {
      engine.submit(batch);
      batch.clear();
    }
  }

  @Override
  public void forEachRestingOrder(String symbol, Consumer<Order> action) {
    engine.forEachRestingOrder(symbol, action);
  }

  @Override
  public List<Balance> balances(String account) {
    return engine.balances(account);
  }

  private void deliver(EventBatch events) {
    events.getMarketsList().forEach(feed);
    events.getReportsList().forEach(listener::onReport);
    events
        .getAnswersList()
        .forEach(answer -> answer.getOutcomesList().forEach(listener::onOutcome));
  }
}

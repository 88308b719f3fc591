package dev.outcry.gateway;

import dev.outcry.gateway.delivery.EventHistory;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.delivery.Interests;
import dev.outcry.gateway.delivery.LiveEvents;
import dev.outcry.gateway.market.MarketData;
import dev.outcry.gateway.memory.MemoryBalancer;
import dev.outcry.gateway.money.Funds;
import dev.outcry.gateway.orders.OrderStreams;
import dev.outcry.gateway.routing.Router;
import dev.outcry.gateway.routing.SequencerLinks;
import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.StreamId;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.v1.NodeStatus;
import io.grpc.Status;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * A gateway's logic, for one thread, with no network or Kafka in it. It keeps nothing that matters:
 * a client can take its stream to any other gateway.
 */
public final class Gateway {
  private static final long TICK_NS = TimeUnit.MILLISECONDS.toNanos(50);

  private final LongSupplier clockNs;
  private final SymbolDirectory symbols;
  private final LiveEvents live;
  private final Router router;
  private final UnaryCallSender calls;
  private final OrderStreams orders;
  private final MarketData markets;
  private final Funds funds;
  private final Listings listings;
  private final MemoryBalancer memory;
  private long tickAtNs;
  private long lastWallNs;
  private long steadyNs;

  /**
   * Starts from each partition's position in its events.
   *
   * @param backlogBytes how much a client may leave unread before it is served from the history
   */
  public Gateway(
      List<EventPosition> start,
      SequencerLinks links,
      SymbolDirectory symbols,
      EventHistory history,
      long backlogBytes,
      LongSupplier clockNs,
      LongSupplier nonces) {
    this.clockNs = clockNs;
    this.symbols = symbols;
    Supplier<StreamId> newIds = () -> new StreamId(clockNs.getAsLong(), nonces.getAsLong(), "");
    Interests interests = new Interests();
    router = new Router(start, links, interests);
    calls = new UnaryCallSender(router, symbols, newIds);
    live =
        new LiveEvents(
            start,
            interests,
            history,
            cursor ->
                calls.call(cursor.getPartition(), "", Command.newBuilder().setCheckCursor(cursor)),
            backlogBytes);
    UnaryCallSender ownCalls = new UnaryCallSender(router, symbols, newIds);
    funds = new Funds(start, symbols, calls, ownCalls);
    memory = new MemoryBalancer(ownCalls, start.size(), nonces);
    listings = new Listings(symbols, calls, live);
    orders = new OrderStreams(router, live, symbols, funds, newIds);
    markets = new MarketData(symbols, calls, live);
  }

  /** Takes the next event of a partition. Answers go last, so a caller sees all that it caused. */
  public void read(EventRecord record) {
    live.advance(record);
    markets.read(record);
    funds.read(record);
    memory.read(record);
    orders.read(record);
    router.read(record);
  }

  /** Takes a node's report of itself. */
  public void nodeSeen(NodeStatus report) {
    router.nodeSeen(report);
    memory.nodeSeen(report, readClock());
  }

  /** Sends all that has gathered. Call it after each batch of work, and regularly when idle. */
  public void flush() {
    long nowNs = readClock();
    if (nowNs >= tickAtNs) {
      tickAtNs = nowNs + TICK_NS;
      orders.tick(nowNs);
      markets.tick(nowNs);
    }
    funds.step(nowNs);
    memory.step(nowNs);
    orders.step(nowNs);
    router.flush(nowNs, lastWallNs);
  }

  /** Leaves out the clock's steps back, which would hold up heartbeats, renewals and resends. */
  private long readClock() {
    long wallNs = clockNs.getAsLong();
    steadyNs += Math.max(0, wallNs - lastWallNs);
    lastWallNs = wallNs;
    return steadyNs;
  }

  /** Ends every stream, telling its client to go elsewhere. */
  public void handOver(Status why) {
    orders.handOver(why);
    markets.end(why);
  }

  /** Returns whether it has no order stream, no copy of a market, and no unanswered command. */
  boolean isIdle() {
    return orders.isEmpty() && live.interests.symbols.isEmpty() && router.isIdle();
  }

  LiveEvents live() {
    return live;
  }

  public SymbolDirectory symbols() {
    return symbols;
  }

  public UnaryCallSender calls() {
    return calls;
  }

  public Funds funds() {
    return funds;
  }

  public MemoryBalancer memory() {
    return memory;
  }

  public Listings listings() {
    return listings;
  }

  /** Returns whether {@link #flush} is due within milliseconds, even if nothing happens. */
  public boolean hasShortTimer() {
    return funds.hasShortTimer() || orders.owesBalances();
  }

  public OrderStreams orders() {
    return orders;
  }

  public MarketData markets() {
    return markets;
  }
}

package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import com.google.protobuf.MessageLite;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.matcher.node.Replica;
import dev.outcry.matcher.node.Snapshot;
import dev.outcry.matcher.partition.EncodedBatch;
import dev.outcry.matcher.partition.Partition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * One partition's log run once, with no fault. All that the cluster puts out must agree with it.
 */
final class Replay {
  private record Event(EventHeader header, EventBatch batch) {}

  private static final byte[] NO_BATCH =
      LogHeader.newBuilder().setFormat(Formats.VERSION).build().toByteArray();

  private final World world;
  private final Consumer<EventBatch> witness;
  private final Partition state = new Partition(this::emitted);
  private final List<Event> events = new ArrayList<>();
  private final List<Store.FeedRecord> feeds = new ArrayList<>();
  private final Map<Long, Snapshot> snapshots = new HashMap<>();
  private final Map<Long, Integer> fedAtSnapshot = new HashMap<>();
  private long epoch = -1;
  private long contiguous;
  private long digest;

  Replay(World world, Consumer<EventBatch> witness) {
    this.world = world;
    this.witness = witness;
  }

  /** A deposed sequencer's batch is blanked here, so that the product's fencing is not trusted. */
  void logged(Log.Entry entry) {
    digest(entry);
    byte[] key = entry.key().toByteArray();
    LogHeader header = Formats.parse(LogHeader.parser(), key, Topic.COMMANDS, entry.offset());
    epoch = header.hasClaim() ? entry.offset() : epoch;
    boolean stale = header.hasStamp() && header.getStamp().getEpoch() != epoch;
    world.countIf(stale, Fault.STALE_BATCH);
    if (state.apply(entry.offset(), stale ? NO_BATCH : key, entry.value().toByteArray())) {
      snapshots.put(state.nextOffset(), Snapshot.of(state));
      fedAtSnapshot.put(state.nextOffset(), feeds.size());
    }
  }

  private void emitted(EventHeader header, EncodedBatch encoded) {
    EventBatch batch = encoded.decode();
    events.add(new Event(header, batch));
    for (MarketEvents market : batch.getMarketsList()) {
      market.getTradesList().forEach(trade -> feed(Topic.TRADES, market, trade));
      if (market.hasBook()) {
        feed(Topic.BOOK, market, market.getBook());
      }
    }
    witness.accept(batch);
  }

  private void feed(Topic topic, MarketEvents market, MessageLite value) {
    feeds.add(new Store.FeedRecord(topic, market.getSymbol(), value.toByteString()));
  }

  /** Checks a record of any replica, whether or not readers will skip it. */
  void published(Log.Entry entry) {
    digest(entry);
    EventHeader header =
        Formats.parse(
            EventHeader.parser(), entry.key().toByteArray(), Topic.EVENTS, entry.offset());
    int number = (int) header.getNumber();
    check(
        number < events.size()
            && events.get(number).header().equals(header)
            && events.get(number).batch().toByteString().equals(entry.value()),
        "an event differs from the replay of the rightful sequencers' batches",
        entry.partition(),
        number);
    world.countIf(number > contiguous, Fault.HOLE_IN_EVENTS);
    contiguous += number == contiguous ? 1 : 0;
  }

  void saved(Snapshot snapshot, int recordsFed) {
    check(
        snapshot.equals(snapshots.get(snapshot.logOffset())),
        "a snapshot differs from the replay's",
        snapshot.logOffset());
    check(
        recordsFed >= fedAtSnapshot.get(snapshot.logOffset()),
        "a snapshot is ahead of the feeds",
        snapshot.logOffset());
  }

  /** Checks a committed transaction, which follows this many records. */
  void fed(int before, List<Store.FeedRecord> records) {
    int end = before + records.size();
    check(
        end <= feeds.size() && feeds.subList(before, end).equals(records),
        "the feeds differ from the replay's",
        before);
  }

  boolean isReachedBy(Replica replica) {
    return replica.nextOffset() == state.nextOffset() && replica.nextEvent() == state.nextEvent();
  }

  int feedRecords() {
    return feeds.size();
  }

  long tradesBefore(String symbol, long event) {
    return events.stream()
        .limit(event)
        .flatMap(earlier -> earlier.batch().getMarketsList().stream())
        .filter(market -> market.getSymbol().equals(symbol))
        .mapToLong(MarketEvents::getTradesCount)
        .sum();
  }

  private void digest(Log.Entry entry) {
    digest = digest * 31 + Objects.hash(world.nowMs(), entry.key(), entry.value());
  }

  /** Returns a hash of every record written, and of when. */
  long digest() {
    return digest;
  }
}

package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import com.google.protobuf.ByteString;
import com.google.protobuf.MessageLite;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.AssetSummary;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.log.v1.SnapshotChunk;
import dev.outcry.matcher.node.Snapshot;
import dev.outcry.matcher.partition.EncodedBatch;
import dev.outcry.matcher.partition.Partition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * One partition's log run once, with no fault. All that the cluster puts out must agree with it.
 */
final class Replay {
  private record Event(EventHeader header, EventBatch batch) {}

  private record FeedRecord(Topic feed, ByteString symbol, ByteString value) {}

  /** A record of the log as it was applied, and where the replay stood after it. */
  @SuppressWarnings("ArrayRecordComponent") // Steps are never compared.
  private record Step(byte[] key, byte[] value, int events, int feedRecords, long timeNs) {}

  private static final Map<String, Topic> TOPICS =
      Stream.of(Topic.values()).collect(Collectors.toMap(Topic::kafkaName, topic -> topic));

  private static final byte[] NO_BATCH =
      LogHeader.newBuilder().setFormat(Formats.VERSION).build().toByteArray();

  private final World world;
  private final Consumer<EventBatch> witness;
  private final Partition state = new Partition(this::emitted);
  private final List<Event> events = new ArrayList<>();
  private final List<FeedRecord> feeds = new ArrayList<>();
  private final List<Step> steps = new ArrayList<>();
  private final List<Long> eventOffsets = new ArrayList<>();

  /** A second replay, which goes to wherever a snapshot claims to be from. */
  private Partition trailing = new Partition((header, batch) -> {});

  private long epoch = -1;
  private long contiguous;
  private int recordsFed;
  private long digest;

  Replay(World world, Consumer<EventBatch> witness) {
    this.world = world;
    this.witness = witness;
  }

  /** Checks a record that has become visible to committed readers. */
  void appended(ConsumerRecord<byte[], byte[]> record) {
    digest =
        digest * 31
            + Objects.hash(
                world.nowMs(),
                record.topic(),
                Arrays.hashCode(record.key()),
                Arrays.hashCode(record.value()));
    if (ForeignWriter.wrote(record)) {
      if (TOPICS.get(record.topic()) == Topic.COMMANDS) {
        apply(record.offset(), NO_BATCH, record.value());
      }
      return;
    }
    switch (TOPICS.get(record.topic())) {
      case COMMANDS -> logged(record);
      case EVENTS -> published(record);
      case SNAPSHOTS -> saved(record);
      case TRADES, BOOK -> fed(record);
      default -> {}
    }
  }

  /** A deposed sequencer's batch is blanked here, so that the product's fencing is not trusted. */
  private void logged(ConsumerRecord<byte[], byte[]> entry) {
    byte[] key = entry.key();
    LogHeader header = Formats.parse(LogHeader.parser(), key, Topic.COMMANDS, entry.offset());
    epoch = header.hasClaim() ? entry.offset() : epoch;
    boolean stale = header.hasStamp() && header.getStamp().getEpoch() != epoch;
    world.countIf(stale, Fault.STALE_BATCH);
    apply(entry.offset(), stale ? NO_BATCH : key, entry.value());
  }

  private void apply(long offset, byte[] key, byte[] value) {
    state.apply(offset, key, value);
    check(
        state.timeNs() < world.nowNs() + Duration.ofMinutes(1).toNanos(),
        "the log's time is far ahead",
        offset);
    steps.add(new Step(key, value, events.size(), feeds.size(), state.timeNs()));
  }

  private Step stepBefore(long logOffset) {
    return steps.get((int) logOffset - 1);
  }

  private Snapshot snapshotAt(long logOffset) {
    if (trailing.nextOffset() > logOffset) {
      trailing = new Partition((header, batch) -> {});
    }
    for (long offset = trailing.nextOffset(); offset < logOffset; offset++) {
      Step step = steps.get((int) offset);
      trailing.apply(offset, step.key(), step.value());
    }
    return Snapshot.of(trailing);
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
    feeds.add(new FeedRecord(topic, market.getSymbolBytes(), value.toByteString()));
  }

  /** Checks a record of any replica, whether or not readers will skip it. */
  private void published(ConsumerRecord<byte[], byte[]> entry) {
    EventHeader header =
        Formats.parse(EventHeader.parser(), entry.key(), Topic.EVENTS, entry.offset());
    int number = (int) header.getNumber();
    check(
        number < events.size()
            && events.get(number).header().equals(header)
            && events.get(number).batch().toByteString().equals(ByteString.copyFrom(entry.value())),
        "an event differs from the replay of the rightful sequencers' batches",
        entry.partition(),
        number);
    world.countIf(number > contiguous, Fault.HOLE_IN_EVENTS);
    if (number == contiguous) {
      eventOffsets.add(entry.offset());
      contiguous++;
    }
  }

  /** A simulated snapshot is small enough for one chunk. */
  private void saved(ConsumerRecord<byte[], byte[]> chunk) {
    long logOffset =
        Formats.parse(SnapshotChunk.parser(), chunk.key(), Topic.SNAPSHOTS, -1).getLogOffset();
    check(
        new Snapshot(logOffset, ByteString.copyFrom(chunk.value())).equals(snapshotAt(logOffset)),
        "a snapshot differs from the replay's",
        logOffset);
    check(
        recordsFed >= stepBefore(logOffset).feedRecords(),
        "a snapshot is ahead of the feeds",
        logOffset);
  }

  private void fed(ConsumerRecord<byte[], byte[]> record) {
    var found =
        new FeedRecord(
            TOPICS.get(record.topic()),
            ByteString.copyFrom(record.key()),
            ByteString.copyFrom(record.value()));
    check(
        recordsFed < feeds.size() && feeds.get(recordsFed).equals(found),
        "the feeds differ from the replay's",
        recordsFed);
    recordsFed++;
  }

  /** Returns where readers find the first event of the commands from an offset, if it is out. */
  long offsetOfFirstEventAfter(long logOffset) {
    int number = stepBefore(logOffset).events();
    return number < contiguous ? eventOffsets.get(number) : Long.MAX_VALUE;
  }

  /** Returns how far the log's clock has moved since an offset. */
  long ageNs(long logOffset) {
    return state.timeNs() - stepBefore(logOffset).timeNs();
  }

  List<AssetSummary> money() {
    return state.summarizeMoney();
  }

  boolean isFullyPublished() {
    return contiguous == events.size() && recordsFed == feeds.size();
  }

  long tradesBefore(String symbol, long event) {
    return events.stream()
        .limit(event)
        .flatMap(earlier -> earlier.batch().getMarketsList().stream())
        .filter(market -> market.getSymbol().equals(symbol))
        .mapToLong(MarketEvents::getTradesCount)
        .sum();
  }

  /** Returns a hash of every record written, and of when. */
  long digest() {
    return digest;
  }
}

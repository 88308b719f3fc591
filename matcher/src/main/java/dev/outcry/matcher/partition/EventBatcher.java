package dev.outcry.matcher.partition;

import dev.outcry.codec.EventBatchEncoder;
import dev.outcry.codec.OutcomeEncoder;
import dev.outcry.codec.ReportEncoder;
import dev.outcry.journal.Formats;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.log.v1.PartitionState;
import dev.outcry.matcher.market.Markets;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Packs events into numbered records of bounded size, and sends each as soon as it is full.
 *
 * <p>Every replica must cut the same records and give them the same numbers, because readers drop
 * duplicates by number after a failover, and clients' cursors hold these numbers. So a record ends
 * only at a limit below, or at the end of a log record, and never by timing. The limits and the
 * encoded size of each event are thus part of the stored format: changing either would renumber the
 * events of existing logs.
 */
final class EventBatcher implements Markets.Output {
  private static final int MAX_RECORD_BYTES = 200_000;
  private static final int MAX_REPORTS = 2_000;

  /** The most that an item's tag and length take. */
  private static final int FRAME_BYTES = 4;

  final Timelines timelines = new Timelines();
  private final EventSink sink;
  private final LongSupplier wakeAtNs;
  private final Consumer<EventHeader.Builder> describeState;
  private final EventBatchEncoder batch = new EventBatchEncoder();
  private int reportCount;
  private int outcomeCount;
  private int tradeCount;
  private long sentBytes;
  private long nextEvent;
  private long announcedWakeAtNs;

  EventBatcher(
      EventSink sink,
      LongSupplier wakeAtNs,
      Consumer<EventHeader.Builder> describeState,
      PartitionState saved) {
    this.describeState = describeState;
    this.sink = sink;
    this.wakeAtNs = wakeAtNs;
    nextEvent = saved.getNextEvent();
    announcedWakeAtNs = saved.getAnnouncedWakeAtNs();
  }

  @Override
  public void report(ReportEncoder more) {
    makeRoom(more.size());
    batch.add(more);
    reportCount += more.count();
  }

  @Override
  public void publish(MarketEvents events) {
    makeRoom(events.getSerializedSize());
    batch.add(events);
    tradeCount += events.getTradesCount();
  }

  /** Adds an answer and its outcomes, which the answer itself must not hold. */
  void answer(Answer answer, OutcomeEncoder outcomes) {
    makeRoom(answer.getSerializedSize() + outcomes.size());
    batch.add(answer, outcomes);
    outcomeCount += outcomes.count();
  }

  /** Sends a record that starts a timeline, with whatever else the header says. */
  void startTimeline(long id, EventHeader.Builder header) {
    // 0 stands for no timeline.
    send(header.setTimeline(id == 0 ? 1 : id));
  }

  /** Sends what is left, or an empty record if only the next wake-up has moved. */
  void flush() {
    if (batch.size() > 0 || wakeAtNs.getAsLong() != announcedWakeAtNs) {
      send(EventHeader.newBuilder());
    }
  }

  /** Returns the bytes of event batches sent since the last call. */
  long takeSentBytes() {
    long sent = sentBytes;
    sentBytes = 0;
    return sent;
  }

  long nextEvent() {
    return nextEvent;
  }

  void save(PartitionState.Builder state) {
    state.setNextEvent(nextEvent).setAnnouncedWakeAtNs(announcedWakeAtNs);
  }

  private void makeRoom(int itemBytes) {
    if (batch.size() > 0
        && (batch.size() + FRAME_BYTES + itemBytes > MAX_RECORD_BYTES
            || reportCount >= MAX_REPORTS)) {
      send(EventHeader.newBuilder());
    }
  }

  /** Sends a record with this header, even if it holds no events. */
  void send(EventHeader.Builder header) {
    announcedWakeAtNs = wakeAtNs.getAsLong();
    header.setFormat(Formats.VERSION).setNumber(nextEvent++).setWakeAtNs(announcedWakeAtNs);
    describeState.accept(header);
    sentBytes += batch.size();
    byte[] value = batch.take();
    long timeline = timelines.latest();
    if (timeline != 0) {
      header.setSeal(EventFollower.seal(timeline, header.getNumber(), value));
    }
    // The sink may check a cursor that follows this very record.
    if (header.getTimeline() != 0) {
      timelines.start(header.getTimeline(), header.getNumber());
    }
    sink.accept(header.build(), new EncodedBatch(value, outcomeCount, tradeCount));
    reportCount = 0;
    outcomeCount = 0;
    tradeCount = 0;
  }
}

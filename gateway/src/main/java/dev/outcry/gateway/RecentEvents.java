package dev.outcry.gateway;

import dev.outcry.gateway.delivery.EventHistory;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.log.v1.EventPosition;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * A cache of the latest events, in front of Kafka. A stream that moves here from a stopping gateway
 * has missed only a moment, and would otherwise wait for a fetch from each partition in turn.
 */
final class RecentEvents implements EventHistory {
  private static final int RECORD_OVERHEAD_BYTES = 256;

  private final EventHistory older;
  private final Executor loop;
  private final Deque<EventRecord> records = new ArrayDeque<>();
  private final long[] keptFrom;
  private final int capacityBytes;
  private int bytes;

  RecentEvents(List<EventPosition> start, EventHistory older, Executor loop, int capacityBytes) {
    this.capacityBytes = capacityBytes;
    this.older = older;
    this.loop = loop;
    keptFrom = start.stream().mapToLong(EventPosition::getOffset).toArray();
  }

  /** Takes each event that the gateway reads, before it does. */
  void add(EventRecord record) {
    records.add(record);
    bytes += record.bytes() + RECORD_OVERHEAD_BYTES;
    while (bytes > capacityBytes) {
      EventRecord oldest = records.remove();
      bytes -= oldest.bytes() + RECORD_OVERHEAD_BYTES;
      keptFrom[oldest.partition()] = oldest.offset() + 1;
    }
  }

  @Override
  public Runnable read(int partition, long from, long to, Consumer<List<EventRecord>> done) {
    List<EventRecord> found =
        from < keptFrom[partition]
            ? List.of()
            : records.stream()
                .filter(r -> r.partition() == partition && r.offset() >= from && r.offset() < to)
                .toList();
    if (found.isEmpty()) {
      return older.read(partition, from, to, done);
    }
    loop.execute(() -> done.accept(found));
    return () -> {};
  }
}

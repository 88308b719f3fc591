package dev.outcry.gateway;

import dev.outcry.gateway.delivery.EventHistory;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.journal.BlockingCalls;
import dev.outcry.journal.Formats;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.EventHeader;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads past events from Kafka, on one thread that all lagging clients share in turn.
 *
 * <p>That thread gets one read at a time, and the others wait here, where a client that leaves
 * withdraws its own. The limit on streams therefore bounds them. In the thread's mailbox, clients
 * that kept coming and going could pile reads up until the gateway's thread had to wait.
 */
final class StoredEvents implements EventHistory, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StoredEvents.class);
  private static final int READ_BYTES = 768 << 10;
  private static final int RECORD_OVERHEAD_BYTES = 64;

  private final LogScanner scanner;
  private final BlockingCalls calls;
  private final Set<Runnable> waiting = new LinkedHashSet<>();
  private boolean reading;

  StoredEvents(NodeContext node, Executor loop) {
    scanner = node.journal().scanner();
    calls = new BlockingCalls(node, "history", loop, scanner::close);
  }

  @Override
  public Runnable read(int partition, long from, long to, Consumer<List<EventRecord>> done) {
    Consumer<List<EventRecord>> finish = done.andThen(records -> startNext());
    Runnable read =
        () ->
            calls.run(
                () -> scan(partition, from, to),
                finish,
                missing -> {
                  LOG.info("A client cannot resume: {}", missing.getMessage());
                  finish.accept(List.of());
                });
    waiting.add(read);
    if (!reading) {
      startNext();
    }
    return () -> waiting.remove(read);
  }

  private void startNext() {
    reading = !waiting.isEmpty();
    if (reading) {
      Runnable first = waiting.iterator().next();
      waiting.remove(first);
      first.run();
    }
  }

  private List<EventRecord> scan(int partition, long from, long to) {
    List<EventRecord> records = new ArrayList<>();
    int[] bytes = {0};
    scanner.scan(
        Topic.EVENTS.partition(partition),
        from,
        to,
        record -> {
          records.add(decode(record));
          bytes[0] += record.value().length + RECORD_OVERHEAD_BYTES;
          return bytes[0] < READ_BYTES;
        });
    return records;
  }

  private static EventRecord decode(ConsumerRecord<byte[], byte[]> record) {
    EventHeader header =
        Formats.parse(EventHeader.parser(), record.key(), Topic.EVENTS, record.offset());
    return EventRecord.decode(record.partition(), record.offset(), header, record.value());
  }

  @Override
  public void close() {
    calls.close();
  }
}

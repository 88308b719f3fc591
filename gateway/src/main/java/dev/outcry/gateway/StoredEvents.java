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
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads past events from Kafka, on one thread that all lagging clients share in turn. */
final class StoredEvents implements EventHistory, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StoredEvents.class);
  private static final int READ_BYTES = 768 << 10;
  private static final int RECORD_OVERHEAD_BYTES = 64;

  private final LogScanner scanner;
  private final BlockingCalls calls;

  StoredEvents(NodeContext node, Executor loop) {
    scanner = node.journal().scanner();
    calls = new BlockingCalls(node, "history", loop, scanner::close);
  }

  @Override
  public void read(int partition, long from, long to, Consumer<List<EventRecord>> done) {
    calls.run(
        () -> scan(partition, from, to),
        done,
        missing -> {
          LOG.info("A client cannot resume: {}", missing.getMessage());
          done.accept(List.of());
        });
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

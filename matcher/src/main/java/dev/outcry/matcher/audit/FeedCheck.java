package dev.outcry.matcher.audit;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import java.util.Arrays;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Compares the replay's trades or book updates with the committed records of their feed. If the log
 * or the feed has lost its beginning, the two are lined up by time.
 */
final class FeedCheck<T extends Message> {
  private final Topic topic;
  private final RecordRange published;
  private final Parser<T> parser;
  private final ToLongFunction<T> timeNs;
  private long afterNs = Long.MIN_VALUE;
  long matched;

  FeedCheck(Topic topic, RecordRange published, Parser<T> parser, ToLongFunction<T> timeNs) {
    this.topic = topic;
    this.published = published;
    this.parser = parser;
    this.timeNs = timeNs;
  }

  /** Passes over what is older than the replay's start, or than the feed's own. */
  void startAfter(long replayStartNs) {
    afterNs = replayStartNs;
    if (published.offset() > 0) {
      var first = published.peek();
      afterNs = Math.max(afterNs, first == null ? Long.MAX_VALUE : timeOf(first));
    }
    long lastNs = Long.MIN_VALUE;
    for (var record = published.peek(); record != null; record = published.peek()) {
      long nowNs = timeOf(record);
      if (nowNs > afterNs) {
        return;
      }
      if (nowNs < lastNs) {
        throw new MismatchException(record, "its time runs backwards");
      }
      lastNs = nowNs;
      published.next();
    }
  }

  private long timeOf(ConsumerRecord<byte[], byte[]> record) {
    return timeNs.applyAsLong(Formats.parse(parser, record.value(), topic, record.offset()));
  }

  /** Checks the next record. It is {@code due} if the feeds claim to have passed it. */
  void check(ByteString symbol, T expected, boolean due) {
    if (timeNs.applyAsLong(expected) <= afterNs) {
      return;
    }
    ConsumerRecord<byte[], byte[]> record = published.next();
    if (record == null) {
      if (due) {
        throw new MismatchException(
            "%s ends at offset %s, and lacks a record of %s that it should have"
                .formatted(topic, published.offset(), symbol.toStringUtf8()));
      }
      return;
    }
    if (!Arrays.equals(expected.toByteArray(), record.value())) {
      throw new MismatchException(record, MismatchException.between(expected, record.value()));
    }
    if (!Arrays.equals(symbol.toByteArray(), record.key())) {
      throw new MismatchException(record, "its key is not its symbol");
    }
    matched++;
  }

  void finish() {
    ConsumerRecord<byte[], byte[]> record = published.next();
    if (record != null) {
      throw new MismatchException(record, "no command leads to this record");
    }
  }
}

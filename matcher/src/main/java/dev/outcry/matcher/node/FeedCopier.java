package dev.outcry.matcher.node;

import com.google.protobuf.ByteString;
import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.Parser;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.FeedRecords;
import dev.outcry.log.v1.PublicEvents;

/** Turns one partition's events into the records of the public feeds. It has no Kafka in it. */
public final class FeedCopier {
  /** Takes feed records. They must be committed together with {@link #progress}. */
  @FunctionalInterface
  public interface Sink {
    void send(Topic feed, byte[] symbol, byte[] value);
  }

  /** Most of a record is reports and outcomes, which this skips without a copy. */
  private static final Parser<PublicEvents> PUBLIC_PART =
      DiscardUnknownFieldsParser.wrap(PublicEvents.parser());

  private final EventFollower follower;
  private final Sink sink;

  /** Continues from the progress that was last committed. */
  public FeedCopier(EventPosition committed, Sink sink) {
    follower = new EventFollower(committed);
    this.sink = sink;
  }

  /** Reads the next record of the events topic. */
  public void read(long offset, byte[] key, byte[] value) {
    if (follower.read(offset, key, value) == null) {
      return;
    }
    PublicEvents events = Formats.parse(PUBLIC_PART, value, Topic.EVENTS, offset);
    for (FeedRecords market : events.getMarketsList()) {
      byte[] symbol = market.getSymbol().toByteArray();
      for (ByteString trade : market.getTradesList()) {
        sink.send(Topic.TRADES, symbol, trade.toByteArray());
      }
      if (market.hasBook()) {
        sink.send(Topic.BOOK, symbol, market.getBook().toByteArray());
      }
    }
  }

  public EventPosition progress() {
    return follower.position();
  }
}

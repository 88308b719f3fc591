package dev.outcry.gateway.delivery;

import dev.outcry.codec.EventSlicer;
import dev.outcry.codec.EventSlicer.Reply;
import dev.outcry.codec.EventSlicer.Reports;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.v1.Cursor;
import java.io.IOException;
import java.util.List;

/**
 * A record of the events topic. Its reports and outcomes stay encoded, as fields of a {@code
 * StreamOrdersResponse}, since a gateway only passes them on.
 *
 * @param bytes its encoded size
 */
public record EventRecord(
    int partition,
    long offset,
    EventHeader header,
    List<MarketEvents> markets,
    List<Reports> reports,
    List<Reply> replies,
    int bytes) {

  public static EventRecord decode(int partition, long offset, EventHeader header, byte[] value) {
    try {
      var batch = new EventSlicer(value);
      return new EventRecord(
          partition, offset, header, batch.markets, batch.reports, batch.replies, value.length);
    } catch (IOException e) {
      throw Formats.foreign(Topic.EVENTS, offset, e);
    }
  }

  long number() {
    return header.getNumber();
  }

  /** Moves a cursor that stands just before this record past it. */
  Cursor advance(Cursor before) {
    long timeline = header.getTimeline() != 0 ? header.getTimeline() : before.getTimeline();
    return cursor(partition, number() + 1, offset + 1, timeline);
  }

  static Cursor cursor(int partition, long nextEvent, long offset, long timeline) {
    return Cursor.newBuilder()
        .setPartition(partition)
        .setNextEvent(nextEvent)
        .setOffset(offset)
        .setTimeline(timeline)
        .build();
  }
}

package dev.outcry.gateway.delivery;

import dev.outcry.codec.EventSlicer;
import dev.outcry.codec.EventSlicer.Reply;
import dev.outcry.codec.EventSlicer.Reports;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventRun;
import dev.outcry.log.v1.LinkedEvent;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.v1.Cursor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A numbered record of a partition's events. Its reports and outcomes stay encoded, as fields of a
 * {@code StreamOrdersResponse}, since a gateway only passes them on.
 *
 * @param offset where it is in the topic, unless it came from a matcher
 * @param first it also stands for the records from this number on, which held nothing of interest
 * @param bytes its encoded size
 */
public record EventRecord(
    int partition,
    long offset,
    long first,
    EventHeader header,
    List<MarketEvents> markets,
    List<Reports> reports,
    List<Reply> replies,
    int bytes) {
  private static final long NO_OFFSET = -1;

  /** Reads a record of the topic. */
  public static EventRecord decode(int partition, long offset, EventHeader header, byte[] value) {
    return decode(partition, offset, header.getNumber(), header, value);
  }

  /** Reads what a matcher has sent. */
  public static List<EventRecord> decode(EventRun run) {
    List<EventRecord> records = new ArrayList<>(run.getEventsCount());
    long first = run.getFrom();
    for (LinkedEvent event : run.getEventsList()) {
      records.add(
          decode(
              run.getPartition(),
              NO_OFFSET,
              first,
              event.getHeader(),
              event.getBatch().toByteArray()));
      first = event.getHeader().getNumber() + 1;
    }
    return records;
  }

  private static EventRecord decode(
      int partition, long offset, long first, EventHeader header, byte[] value) {
    try {
      var batch = new EventSlicer(value);
      return new EventRecord(
          partition,
          offset,
          first,
          header,
          batch.markets,
          batch.reports,
          batch.replies,
          value.length);
    } catch (IOException e) {
      throw Formats.foreign(Topic.EVENTS, offset, e);
    }
  }

  /** Returns whether this is what a reader at the cursor needs next. */
  public boolean follows(Cursor cursor) {
    return first <= cursor.getNextEvent() && cursor.getNextEvent() <= header.getNumber();
  }

  /**
   * Moves a cursor that this record {@link #follows} past it. Each event takes at least one offset,
   * so the cursor's offset is never beyond its next event, even one that Kafka has yet to get.
   */
  Cursor advance(Cursor before) {
    long timeline = header.getTimeline() != 0 ? header.getTimeline() : before.getTimeline();
    long next = header.getNumber() + 1;
    long least = before.getOffset() + next - before.getNextEvent();
    return cursor(partition, next, Math.max(least, offset + 1), timeline);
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

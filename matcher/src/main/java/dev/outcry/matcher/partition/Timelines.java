package dev.outcry.matcher.partition;

import dev.outcry.log.v1.TimelineStart;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.matcher.snapshot.SnapshotWriter;
import dev.outcry.v1.Cursor;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Tells whether a client's cursor comes from this partition's events.
 *
 * <p>An event's number alone cannot, since an exchange that is restored from older data gives the
 * same numbers to new events. But it can go on only after a sequencer has claimed the partition,
 * and each claim starts a timeline with a random id. One timeline has one writer, so an event's
 * number and timeline together stand for all the events up to it.
 */
final class Timelines {
  /** A cursor from before the oldest that is kept is refused. */
  static final int MAX_TIMELINES = 10_000;

  private final NavigableMap<Long, Long> byFirstEvent = new TreeMap<>();

  void start(long timeline, long firstEvent) {
    byFirstEvent.put(firstEvent, timeline);
    if (byFirstEvent.size() > MAX_TIMELINES) {
      byFirstEvent.pollFirstEntry();
    }
  }

  /** A cursor with no timeline can be judged only by its number. */
  boolean leadTo(Cursor cursor, long nextEvent) {
    Map.Entry<Long, Long> ofLastEvent = byFirstEvent.lowerEntry(cursor.getNextEvent());
    return cursor.getNextEvent() <= nextEvent
        && (cursor.getTimeline() == 0
            || (ofLastEvent != null && ofLastEvent.getValue() == cursor.getTimeline()));
  }

  void save(SnapshotWriter out) {
    out.number(byFirstEvent.size());
    byFirstEvent.forEach(
        (firstEvent, timeline) ->
            out.message(
                TimelineStart.newBuilder()
                    .setFirstEvent(firstEvent)
                    .setTimeline(timeline)
                    .build()));
  }

  void restore(SnapshotReader in) {
    in.list(
        () -> {
          TimelineStart saved = in.message(TimelineStart.parser());
          start(saved.getTimeline(), saved.getFirstEvent());
        });
  }
}

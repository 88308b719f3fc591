package dev.outcry.matcher.partition;

import dev.outcry.log.v1.TimelineStart;
import dev.outcry.matcher.snapshot.FrozenState;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.v1.Cursor;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Tells whether a client's cursor comes from this partition's events.
 *
 * <p>An event number is not enough: an exchange that is restored from older data reuses numbers for
 * different events, and a client that resumed there would silently miss some. But a restored
 * partition continues only after a sequencer claims it, and each claim starts a timeline with a
 * random id. A timeline has one writer, so a number and a timeline identify the whole history up to
 * that event.
 */
final class Timelines {
  /** A cursor from a timeline that is no longer kept is refused. */
  static final int MAX_TIMELINES = 10_000;

  private final NavigableMap<Long, Long> byFirstEvent = new TreeMap<>();

  void start(long timeline, long firstEvent) {
    byFirstEvent.put(firstEvent, timeline);
    if (byFirstEvent.size() > MAX_TIMELINES) {
      byFirstEvent.pollFirstEntry();
    }
  }

  /** Returns the timeline of the last event, or 0 if it has none. */
  long latest() {
    return byFirstEvent.isEmpty() ? 0 : byFirstEvent.lastEntry().getValue();
  }

  /** A cursor with no timeline can be judged only by its number. */
  boolean leadTo(Cursor cursor, long nextEvent) {
    Map.Entry<Long, Long> ofLastEvent = byFirstEvent.lowerEntry(cursor.getNextEvent());
    return cursor.getNextEvent() <= nextEvent
        && (cursor.getTimeline() == 0
            || (ofLastEvent != null && ofLastEvent.getValue() == cursor.getTimeline()));
  }

  FrozenState freeze() {
    return FrozenState.each(
        byFirstEvent.entrySet(),
        start ->
            FrozenState.of(
                TimelineStart.newBuilder()
                    .setFirstEvent(start.getKey())
                    .setTimeline(start.getValue())
                    .build()));
  }

  void restore(SnapshotReader in) {
    in.list(TimelineStart.parser(), saved -> start(saved.getTimeline(), saved.getFirstEvent()));
  }
}

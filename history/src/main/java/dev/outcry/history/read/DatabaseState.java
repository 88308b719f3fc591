package dev.outcry.history.read;

import com.google.common.collect.Maps;
import dev.outcry.history.RecordedPosition;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** What the database says of some partitions, and of its retention, at one moment. */
final class DatabaseState {
  /** In the order in which they were asked for. */
  final List<RecordedPosition> positions;

  final long unfilledKeptFromNs;
  private final long keptFromNs;
  private final Map<Integer, String> faults = new HashMap<>();

  DatabaseState(Handle db, List<Integer> partitions) {
    Map<Integer, RecordedPosition> stored = new HashMap<>();
    db.select("SELECT * FROM positions")
        .map(
            (row, context) ->
                Maps.immutableEntry(RecordedPosition.read(row), row.getString("fault")))
        .forEach(
            row -> {
              stored.put(row.getKey().partition(), row.getKey());
              faults.put(row.getKey().partition(), row.getValue());
            });
    positions =
        partitions.stream().map(p -> stored.getOrDefault(p, RecordedPosition.empty(p))).toList();
    long[] retention =
        db.select("SELECT kept_from_ns, unfilled_kept_from_ns FROM retention")
            .map((row, context) -> new long[] {row.getLong(1), row.getLong(2)})
            .one();
    keptFromNs = retention[0];
    unfilledKeptFromNs = retention[1];
  }

  /** Returns from when nothing is missing for lack of a log, or 0 if nothing ever was. */
  long recordedFromNs() {
    return positions.stream().mapToLong(RecordedPosition::beginsNs).max().orElse(0);
  }

  /** As {@link #recordedFromNs}, and counts the retention too. */
  long beginsNs() {
    return Math.max(recordedFromNs(), keptFromNs);
  }

  /** Entries are numbered from where each partition's history begins, so that identifies them. */
  int origin() {
    return positions.stream().map(RecordedPosition::beginsNs).toList().hashCode();
  }

  /**
   * Returns why the database may lack something from before a time, or null if it lacks nothing.
   *
   * @param logEnds each partition's end, read since the call arrived; null if Kafka has not said
   */
  @Nullable String whyBehind(@Nullable List<Long> logEnds, long toNs) {
    for (RecordedPosition position : positions) {
      int partition = position.partition();
      String fault = faults.get(partition);
      if (fault != null) {
        return "partition %s is not being recorded: %s".formatted(partition, fault);
      }
      if (toNs != 0 && toNs <= position.timeNs()) {
        continue;
      }
      if (logEnds == null) {
        return "Kafka has not said where the log ends, so the latest items may be missing";
      }
      long lag = logEnds.get(partition) - position.nextOffset();
      if (lag > 0) {
        return position.nextOffset() == 0
            ? "nothing of partition %s has been recorded yet".formatted(partition)
            : "partition %s is recorded up to %s, with %s records of its log to go"
                .formatted(partition, Instant.ofEpochSecond(0, position.timeNs()), lag);
      }
    }
    return null;
  }
}

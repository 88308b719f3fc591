package dev.outcry.matcher.node;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;

/**
 * How much of the log the operator wants kept. Records go once they pass either limit.
 *
 * @param age measured by the log's own clock, so a matcher's wrong clock deletes no command early
 * @param bytes the most for the commands and events of all partitions, which share it equally
 * @param grace nothing younger goes, whatever the limits. Gateways, standbys and resuming clients
 *     publish no position that could be waited for, so this is how far they can safely trail.
 */
public record RetentionPolicy(Optional<Duration> age, OptionalLong bytes, Duration grace) {
  public static final RetentionPolicy KEEP_ALL =
      new RetentionPolicy(Optional.empty(), OptionalLong.empty());

  /** The log is cut in steps of about this fraction of a limit. */
  static final int STEPS = 10;

  /** With a minute of grace. */
  public RetentionPolicy(Optional<Duration> age, OptionalLong bytes) {
    this(age, bytes, Duration.ofMinutes(1));
  }

  boolean keepsAll() {
    return age.isEmpty() && bytes.isEmpty();
  }

  long ageNs() {
    return age.map(TimeUnit.NANOSECONDS::convert).orElse(Long.MAX_VALUE);
  }

  /** Returns the policy for one of so many partitions. */
  RetentionPolicy sharedBy(int partitions) {
    return new RetentionPolicy(age, bytes.stream().map(all -> all / partitions).findAny(), grace);
  }

  /** Returns whether the stretch of a partition's log between two marks should go. */
  boolean expires(LogMark from, LogMark to, LogMark now) {
    long ageOfEndNs = now.timeNs() - to.timeNs();
    // The count of bytes begins again after a snapshot of a release that kept none.
    long keptBytes = now.bytes() - (from.bytes() > now.bytes() ? 0 : from.bytes());
    return ageOfEndNs >= grace.toNanos()
        && (ageOfEndNs >= ageNs() || keptBytes > bytes.orElse(Long.MAX_VALUE));
  }

  /**
   * Returns whether retention needs another snapshot. The log can be cut only at one, and those of
   * the log's own schedule can be days or gigabytes apart. For the sake of size, one is taken only
   * once the log has grown by more than the last one took.
   */
  boolean wantsSnapshot(LogMark last, long lastSnapshotBytes, LogMark now) {
    long elapsedNs = now.timeNs() - last.timeNs();
    long stepBytes = Math.max(bytes.orElse(Long.MAX_VALUE) / STEPS, lastSnapshotBytes);
    return !keepsAll()
        && elapsedNs >= grace.toNanos() / STEPS
        && (elapsedNs >= ageNs() / STEPS || now.bytes() - last.bytes() >= stepBytes);
  }
}

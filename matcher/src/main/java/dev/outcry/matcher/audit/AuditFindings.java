package dev.outcry.matcher.audit;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the audit of one partition found. The counts are of what matched, up to any difference.
 *
 * @param fromOffset where the replay began: after 0, at a snapshot that it took on trust
 * @param unpublished events that the log leads to and that no matcher had published yet
 * @param eventsFed how many events the feeds had passed
 * @param snapshots oldest first
 * @param difference the first one, or null if all is well
 */
public record AuditFindings(
    int partition,
    long fromOffset,
    long toOffset,
    long events,
    long unpublished,
    long eventsFed,
    long trades,
    long bookUpdates,
    List<Verified> snapshots,
    @Nullable String difference) {
  /** A snapshot that equals the replay, and the offset of its first chunk. */
  public record Verified(long logOffset, long nextEvent, long storedAt) {}
}

package dev.outcry.matcher.audit;

import dev.outcry.matcher.node.PruningPlan.ProvenSnapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the audit of one partition found. The counts are of what matched, up to any difference.
 *
 * @param fromOffset where the replay began: after 0, at a snapshot that it took on trust
 * @param unpublished events that the log leads to and that no matcher had published yet
 * @param eventsFed how many events the feeds had passed
 * @param foreignRecords those of the commands and events that every reader skips
 * @param snapshots those that equal the replay, oldest first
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
    long foreignRecords,
    List<ProvenSnapshot> snapshots,
    @Nullable String difference) {}

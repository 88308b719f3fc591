package dev.outcry.cli.audit;

import dev.outcry.journal.LogScanner;
import dev.outcry.journal.LogWriter;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.matcher.audit.Audit;
import dev.outcry.matcher.audit.AuditFindings;
import dev.outcry.matcher.node.PruningPlan;
import dev.outcry.v1.AssetReconciliation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "prune", description = "Audit, then delete the history that no restart needs.")
public final class PruneCommand extends LogCommand {
  private static final String RECORDER_BEHIND =
      "a recorder is behind (if there is none any more, add --forget-recorder)";

  @Option(names = "--delete", description = "Go ahead. Without this, it only says what would go.")
  private boolean delete;

  @Option(
      names = "--forget-recorder",
      description = "Stop waiting for recorders that have been retired. Needs no --delete.")
  private boolean forgetRecorder;

  @Override
  protected void run(KafkaJournal journal) {
    if (forgetRecorder) {
      forgetRecorder(journal);
    }
    List<AuditFindings> partitions = new ArrayList<>();
    List<AssetReconciliation> assets = Audit.ofAll(journal, partitions::add);
    // The cause of a difference in money could be in any partition's log.
    requireNoDifference(List.of(), assets);
    for (AuditFindings found : partitions) {
      out().println("partition " + found.partition() + ": " + prune(found, journal));
    }
    requireNoDifference(partitions, assets);
    if (!delete) {
      out().println("Nothing was deleted. Add --delete to go ahead; it cannot be undone.");
    }
  }

  private void forgetRecorder(KafkaJournal journal) {
    try (LogScanner scanner = journal.scanner();
        LogWriter writer = journal.writer("prune", Map.of())) {
      var withdrawals =
          IntStream.range(0, journal.partitions())
              .filter(partition -> StoredPositions.recorded(scanner, partition).isPresent())
              .mapToObj(
                  partition -> StoredPositions.recordedRecord(partition, OptionalLong.empty()))
              .toList();
      writer.write(withdrawals);
      out()
          .println(
              withdrawals.isEmpty()
                  ? "There is no recorder to forget."
                  : "The log no longer waits for a recorder, until one runs again.");
    }
  }

  private String prune(AuditFindings found, KafkaJournal journal) {
    if (found.difference() != null) {
      return "kept whole, since it fails the audit";
    }
    PruningPlan plan = Audit.planPruning(journal, found);
    boolean forRecorder = plan.hold().equals(Optional.of(PruningPlan.Hold.RECORDER));
    if (plan.cuts().isEmpty()) {
      return forRecorder
          ? "kept whole, since " + RECORDER_BEHIND
          : "kept whole, until it has two verified snapshots and a checkpoint past the older";
    }
    PruningPlan.Cuts cuts = plan.cuts().get();
    if (delete) {
      cuts.carryOut(journal);
    }
    return "%s %s command records (before offset %s), %s event records and %s snapshot chunks%s"
        .formatted(
            delete ? "deleted" : "would delete",
            cuts.commands().records(),
            cuts.commands().to(),
            cuts.events().records(),
            cuts.snapshots().records(),
            forRecorder ? ", and no more, since " + RECORDER_BEHIND : "");
  }
}

package dev.outcry.cli.audit;

import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.matcher.audit.Audit;
import dev.outcry.matcher.audit.AuditFindings;
import dev.outcry.matcher.audit.PruningPlan;
import dev.outcry.v1.AssetReconciliation;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "prune", description = "Audit, then delete the history that no restart needs.")
public final class PruneCommand extends LogCommand {
  @Option(names = "--delete", description = "Go ahead. Without this, it only says what would go.")
  private boolean delete;

  @Override
  protected void run(KafkaJournal journal) {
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

  private String prune(AuditFindings found, KafkaJournal journal) {
    if (found.difference() != null) {
      return "kept whole, since it fails the audit";
    }
    PruningPlan plan = PruningPlan.after(found, journal).orElse(null);
    if (plan == null) {
      return "kept whole, until it has two verified snapshots and a checkpoint past the older";
    }
    if (delete) {
      plan.carryOut(journal);
    }
    return "%s %s command records (before offset %s), %s event records and %s snapshot chunks"
        .formatted(
            delete ? "deleted" : "would delete",
            plan.commands().records(),
            plan.commands().to(),
            plan.events().records(),
            plan.snapshots().records());
  }
}

package dev.outcry.cli.audit;

import dev.outcry.cli.Failure;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.matcher.audit.AccountHistory;
import dev.outcry.matcher.audit.Audit;
import dev.outcry.matcher.audit.AuditFindings;
import dev.outcry.v1.AssetReconciliation;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "audit",
    description = "Check all that was published against the log, or export a history.",
    footer = "%nExample: outcry audit --history alice --order 7 > order.csv")
public final class AuditCommand extends LogCommand {
  private static final String ROW = "%9s  %21s  %11s  %11s  %12s  %9s  %s%n";

  @Option(
      names = "--history",
      paramLabel = "ACCOUNT",
      description = "Export this account's requests, reports and movements instead.")
  private @Nullable String account;

  @Option(names = "--order", paramLabel = "ID", description = "Export only this order.")
  private @Nullable String order;

  @Option(names = "--symbol", paramLabel = "SYMBOL", description = "Export only this instrument.")
  private @Nullable String symbol;

  @Option(names = "--json", description = "Export JSON lines, not CSV.")
  private boolean json;

  @Override
  protected void check() {
    // OUTCRY_HISTORY also names the servers' database, which must not turn an audit into an export.
    if (account != null
        && account.matches("(?is)jdbc:.*|none")
        && !spec.commandLine().getParseResult().hasMatchedOption("--history")) {
      account = null;
    }
    if (account == null && (order != null || symbol != null || json)) {
      throw Failure.usage("--order, --symbol and --json need --history ACCOUNT");
    }
    try {
      order = order == null ? null : Long.toUnsignedString(Long.parseUnsignedLong(order));
    } catch (NumberFormatException e) {
      throw Failure.usage("--order takes an order's number, not '" + order + "'");
    }
  }

  @Override
  protected void run(KafkaJournal journal) {
    if (account == null) {
      audit(journal);
    } else {
      export(journal, account);
    }
  }

  private void audit(KafkaJournal journal) {
    PrintWriter out = out();
    out.printf(
        ROW, "partition", "log offsets", "events", "trades", "book updates", "snapshots", "result");
    List<AuditFindings> partitions = new ArrayList<>();
    List<AssetReconciliation> assets =
        Audit.ofAll(
            journal,
            found -> {
              partitions.add(found);
              out.printf(
                  ROW,
                  found.partition(),
                  found.fromOffset() + " to " + found.toOffset(),
                  found.events(),
                  found.trades(),
                  found.bookUpdates(),
                  found.snapshots().size(),
                  result(found));
            });
    for (AssetReconciliation asset : assets) {
      out.printf(
          "%s: supply %s, free %s, held %s, in transit %s: %s%n",
          asset.getAsset(),
          asset.getSupply(),
          asset.getFree(),
          asset.getHeld(),
          asset.getInTransit(),
          asset.getDifferencesCount() == 0
              ? "ok"
              : "DIFFERS: " + String.join("; ", asset.getDifferencesList()));
    }
    requireNoDifference(partitions, assets);
    out.println("No difference: the events, feeds and snapshots are what the log leads to.");
  }

  private static String result(AuditFindings found) {
    if (found.difference() != null) {
      return "DIFFERS: " + found.difference();
    }
    return "ok"
        + (found.fromOffset() > 0 ? ", from a snapshot" : "")
        + (found.foreignRecords() > 0 ? ", foreign records skipped: " + found.foreignRecords() : "")
        + (found.unpublished() > 0 ? ", events not yet published: " + found.unpublished() : "");
  }

  private void export(KafkaJournal journal, String name) {
    HistoryFormat format = new HistoryFormat(out(), json);
    HistoryRows rows =
        new HistoryRows(
            name,
            row -> {
              if ((order == null || order.equals(row.get("order_id")))
                  && (symbol == null || symbol.equals(row.getOrDefault("symbol", symbol)))) {
                format.write(row);
              }
            });
    for (int partition = 0; partition < journal.partitions(); partition++) {
      long from = AccountHistory.export(journal, partition, name, rows);
      if (from > 0) {
        err().printf("Partition %s is pruned: its history starts at offset %s%n", partition, from);
      }
    }
    format.flush();
  }
}

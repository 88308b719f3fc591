package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.client.OutcryClient;
import dev.outcry.replay.print.TextTable;
import dev.outcry.v1.AssetReconciliation;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "reconcile",
    description = "Check that no money has been made or lost. Exits 1 on a difference.",
    footer = {
      "%nIn each asset, what is free, held and in transit between partitions must add up to the supply, which is deposits less withdrawals.",
      "Trading goes on meanwhile, but an asset that has a difference is halted."
    })
public final class ReconcileCommand extends ExchangeCommand {
  @Override
  void run(OutcryClient client) {
    List<AssetReconciliation> assets = client.treasury().reconcile();
    TextTable table = new TextTable("ASSET", "SUPPLY", "FREE", "HELD", "IN TRANSIT", "MOVES");
    for (AssetReconciliation sums : assets) {
      table.row(
          sums.getAsset(),
          sums.getSupply(),
          sums.getFree(),
          sums.getHeld(),
          sums.getInTransit(),
          sums.getMoves());
    }
    print(table, "no money has been deposited yet");
    List<String> unsound = new ArrayList<>();
    for (AssetReconciliation sums : assets) {
      if (sums.getDifferencesCount() > 0) {
        unsound.add(sums.getAsset());
        sums.getDifferencesList().forEach(difference -> print(sums.getAsset() + ": " + difference));
      }
    }
    if (!unsound.isEmpty()) {
      throw Failure.failed("halted for a difference: " + String.join(", ", unsound));
    }
    print("no differences");
  }
}

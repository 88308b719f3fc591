package dev.outcry.cli.trade;

import dev.outcry.client.OutcryClient;
import dev.outcry.replay.print.CsvWriter;
import dev.outcry.replay.print.TextTable;
import dev.outcry.v1.Balance;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "balances", description = "Show an account's free and held money in each asset.")
public final class BalancesCommand extends ExchangeCommand {
  @Option(
      names = "--account",
      paramLabel = "NAME",
      defaultValue = AccountOption.DEFAULT,
      converter = Arguments.HolderName.class,
      description = "The account, or _fees for the venue's own. Default: ${DEFAULT-VALUE}.")
  private String account = "";

  @Option(names = "--csv", description = "Print CSV: account,asset,free,held.")
  private boolean csv;

  @Override
  void run(OutcryClient client) {
    List<Balance> balances = client.account(account).balances();
    if (csv) {
      CsvWriter rows = new CsvWriter(out());
      rows.row("account", "asset", "free", "held");
      balances.forEach(each -> rows.row(account, each.getAsset(), each.getFree(), each.getHeld()));
      rows.flush();
    } else {
      TextTable table = new TextTable("ASSET", "FREE", "HELD");
      balances.forEach(each -> table.row(each.getAsset(), each.getFree(), each.getHeld()));
      print(table, "account " + account + " has no money");
    }
  }
}

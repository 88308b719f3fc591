package dev.outcry.cli.history;

import dev.outcry.cli.trade.Arguments;
import dev.outcry.client.HistoryRange;
import dev.outcry.client.OutcryClient;
import dev.outcry.v1.LedgerEntry;
import dev.outcry.wire.EnumWords;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "ledger", description = "List the changes to what an account, or _fees, owns.")
final class LedgerCommand extends HistoryListCommand {
  /** The columns that say where an entry came from. */
  static final String REFERENCES = "held,movement_id,counterparty,symbol,trade_id,order_id";

  @Mixin private AccountFilter accounts;

  @Option(
      names = "--asset",
      paramLabel = "ASSET",
      converter = Arguments.AssetCode.class,
      description = "Only this asset.")
  private String asset = "";

  @Override
  void check() {
    accounts.check("--asset", asset);
  }

  @Override
  void list(OutcryClient client, HistoryRange range) {
    TimeFormat times = times();
    print(
        client.history().ledger(accounts.name(), asset, range).entries(),
        "ledger entries" + accounts.owner(),
        "time,account,asset,kind,amount," + REFERENCES,
        entry -> cells(entry, times));
  }

  static List<String> references(LedgerEntry entry) {
    return List.of(
        entry.getHeld(),
        entry.getMovementId(),
        entry.getCounterparty(),
        entry.getSymbol(),
        entry.getTradeId() == 0 ? "" : Long.toString(entry.getTradeId()),
        entry.hasOrderId() ? Long.toUnsignedString(entry.getOrderId()) : "");
  }

  private static List<Object> cells(LedgerEntry entry, TimeFormat times) {
    List<Object> cells =
        new ArrayList<>(
            List.of(
                times.cell(entry.getTimeNs()),
                entry.getAccount(),
                entry.getAsset(),
                EnumWords.of(entry.getKind()),
                entry.getAmount()));
    cells.addAll(references(entry));
    return cells;
  }
}

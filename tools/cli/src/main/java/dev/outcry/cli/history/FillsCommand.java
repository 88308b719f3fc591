package dev.outcry.cli.history;

import dev.outcry.cli.trade.Arguments;
import dev.outcry.client.HistoryRange;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.Units;
import dev.outcry.v1.Fill;
import dev.outcry.v1.FillRecord;
import dev.outcry.wire.EnumWords;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "fills", description = "List fills, with their fees.")
final class FillsCommand extends HistoryListCommand {
  @Mixin private AccountFilter accounts;

  @Option(
      names = "--symbol",
      paramLabel = "SYMBOL",
      converter = Arguments.Symbol.class,
      description = "Only this instrument.")
  private String symbol = "";

  @Override
  void check() {
    accounts.check("--symbol", symbol);
  }

  @Override
  void list(OutcryClient client, HistoryRange range) {
    TimeFormat times = times();
    print(
        client.history().fills(accounts.name(), symbol, range),
        "fills" + accounts.owner(),
        "time,symbol,account,trade_id,order_id,sequence,side,price,quantity,liquidity,fee,fee_asset",
        record -> cells(record, times));
  }

  /** The API leaves the fee empty when its rate is zero. */
  static String fee(Fill fill) {
    return fill.getFee().isEmpty() ? "0" : fill.getFee();
  }

  private static List<Object> cells(FillRecord record, TimeFormat times) {
    Fill fill = record.getFill();
    var units = new Units(record.getPriceScale(), record.getQuantityScale());
    return List.of(
        times.cell(record.getTimeNs()),
        record.getSymbol(),
        record.getAccount(),
        fill.getTradeId(),
        Long.toUnsignedString(record.getOrderId()),
        record.getOrderSequence(),
        EnumWords.of(record.getSide()),
        units.price(fill.getPrice()),
        units.quantity(fill.getQuantity()),
        EnumWords.of(fill.getLiquidity()),
        fee(fill),
        record.getFeeAsset());
  }
}

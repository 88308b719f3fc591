package dev.outcry.cli.history;

import dev.outcry.cli.Failure;
import dev.outcry.cli.trade.Arguments;
import dev.outcry.client.HistoryRange;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.Units;
import dev.outcry.wire.EnumWords;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "trades", description = "List an instrument's public trades.")
final class TradesCommand extends HistoryListCommand {
  @Parameters(
      index = "0",
      paramLabel = "SYMBOL",
      converter = Arguments.Symbol.class,
      description = "The instrument, such as ACME.")
  private String symbol = "";

  @Option(
      names = "--from-id",
      paramLabel = "ID",
      description = "Start with this trade, and go up, or down with --newest-first.")
  private @Nullable Long fromId;

  @Override
  void check() {
    Failure.require(fromId == null || fromId > 0, "--from-id must be 1 or more");
  }

  @Override
  void list(OutcryClient client, HistoryRange range) {
    TimeFormat times = times();
    print(
        client.history().trades(symbol, fromId == null ? 0 : fromId, range),
        "trades in " + symbol,
        "time,symbol,trade_id,price,quantity,aggressor",
        trade -> {
          var units = new Units(trade.getPriceScale(), trade.getQuantityScale());
          return List.of(
              times.cell(trade.getTimeNs()),
              symbol,
              trade.getTradeId(),
              units.price(trade.getPrice()),
              units.quantity(trade.getQuantity()),
              EnumWords.of(trade.getAggressor()));
        });
  }
}

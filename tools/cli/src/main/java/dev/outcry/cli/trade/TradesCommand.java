package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.v1.Trade;
import dev.outcry.wire.EnumWords;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Shows recent trades. */
@Command(
    name = "trades",
    description = "Show the latest trades. 'outcry feed trades' has them all.")
public final class TradesCommand extends MarketCommand {
  @Option(
      names = "--last",
      paramLabel = "N",
      description = "How many, up to 100. Default: ${DEFAULT-VALUE}.")
  private int last = 20;

  @Override
  void check() {
    if (last < 1 || last > 100) {
      throw Failure.usage("--last must be from 1 to 100");
    }
  }

  @Override
  void run(OutcryClient client, Market market) {
    InstrumentFormat display = InstrumentFormat.of(market);
    Table table = new Table("TRADE", "PRICE", "QUANTITY", "AGGRESSOR", "TIME");
    List<Trade> trades = market.trades();
    for (Trade trade : trades.subList(Math.max(0, trades.size() - last), trades.size())) {
      table.row(
          trade.getTradeId(),
          display.price(trade.getPrice()),
          display.quantity(trade.getQuantity()),
          EnumWords.of(trade.getAggressor()),
          Words.time(trade.getTimeNs()));
    }
    print(table, symbol + " has not traded");
  }
}

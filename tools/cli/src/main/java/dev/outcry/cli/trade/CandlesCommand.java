package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.v1.Candle;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Shows candles. */
@Command(
    name = "candles",
    description = "Show the open, high, low, close and volume of each interval.")
public final class CandlesCommand extends MarketCommand {
  private static final int MAX_MINUTES = 1440;

  @Option(
      names = "--minutes",
      paramLabel = "N",
      description = "The length of an interval, up to 1440. Default: ${DEFAULT-VALUE}.")
  private int minutes = 1;

  @Override
  void check() {
    if (minutes < 1 || minutes > MAX_MINUTES) {
      throw Failure.usage("--minutes must be from 1 to " + MAX_MINUTES);
    }
  }

  @Override
  void run(OutcryClient client, Market market) {
    InstrumentFormat display = InstrumentFormat.of(market);
    Table table = new Table("START", "OPEN", "HIGH", "LOW", "CLOSE", "VOLUME", "TRADES");
    for (Candle candle : market.candles(minutes)) {
      table.row(
          Words.time(candle.getStartNs()),
          display.price(candle.getOpen()),
          display.price(candle.getHigh()),
          display.price(candle.getLow()),
          display.price(candle.getClose()),
          candle.getVolume(),
          candle.getTrades());
    }
    print(table, symbol + " has not traded");
  }
}

package dev.outcry.cli.trade;

import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.v1.Ticker;
import picocli.CommandLine.Command;

/** Shows the day's trading. */
@Command(name = "ticker", description = "Show the trading since the last daily close.")
public final class TickerCommand extends MarketCommand {
  @Override
  void run(OutcryClient client, Market market) {
    Ticker ticker = market.ticker();
    InstrumentFormat display = InstrumentFormat.of(market);
    Table table = new Table();
    if (ticker.hasLast()) {
      table
          .fact("last", display.price(ticker.getLast()))
          .fact("open", display.price(ticker.hasOpen(), ticker.getOpen()))
          .fact("high", display.price(ticker.hasHigh(), ticker.getHigh()))
          .fact("low", display.price(ticker.hasLow(), ticker.getLow()))
          .fact("volume", ticker.getVolume())
          .fact("vwap", ticker.getVwap())
          .fact("trades", ticker.getTrades());
    }
    print(table, symbol + " has not traded");
  }
}

package dev.outcry.cli.trade;

import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.v1.GetQuoteResponse;
import dev.outcry.v1.Level;
import picocli.CommandLine.Command;

/** Shows the top of a book. */
@Command(name = "quote", description = "Show the best bid and offer, the spread and the mid.")
public final class QuoteCommand extends MarketCommand {
  @Override
  void run(OutcryClient client, Market market) {
    GetQuoteResponse quote = market.quote();
    InstrumentFormat display = InstrumentFormat.of(market);
    new Table()
        .fact("bid", quote.hasBid() ? level(quote.getBid(), display) : "none")
        .fact("ask", quote.hasAsk() ? level(quote.getAsk(), display) : "none")
        .fact("spread", quote.getSpread())
        .fact("mid", quote.getMid())
        .lines()
        .forEach(this::print);
  }

  private static String level(Level level, InstrumentFormat display) {
    return "%s for %s in %s"
        .formatted(
            display.price(level.getPrice()),
            display.quantity(level.getQuantity()),
            Words.count(level.getOrders(), "order"));
  }
}

package dev.outcry.cli.trade;

import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.v1.EstimateImpactResponse;
import dev.outcry.v1.Side;
import dev.outcry.wire.EnumWords;
import java.math.BigDecimal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Estimates a market order. */
@Command(
    name = "impact",
    description = "Estimate what a market order would get from the shown book.")
public final class ImpactCommand extends MarketCommand {
  @Parameters(
      index = "1",
      paramLabel = "SIDE",
      converter = Arguments.SideChoice.class,
      description = "buy or sell.")
  private Side side = Side.SIDE_UNSPECIFIED;

  @Parameters(
      index = "2",
      paramLabel = "QUANTITY",
      converter = Arguments.Decimal.class,
      description = "The order's size.")
  private BigDecimal quantity = BigDecimal.ZERO;

  @Override
  void run(OutcryClient client, Market market) {
    EstimateImpactResponse impact = market.impact(side, quantity);
    InstrumentFormat display = InstrumentFormat.of(market);
    Table table = new Table();
    if (impact.getQuantity() != 0) {
      table
          .fact("fills", display.quantity(impact.getQuantity()) + " of " + quantity.toPlainString())
          .fact("average price", impact.getAveragePrice())
          .fact("impact", impact.getImpact())
          .fact("worst price", display.price(impact.getWorstPrice()))
          .fact("levels", impact.getLevels());
    }
    print(table, "the book of " + symbol + " shows nothing to " + EnumWords.of(side));
  }
}

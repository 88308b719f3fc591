package dev.outcry.cli.trade;

import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.v1.Position;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;

/** Shows an account's positions. */
@Command(name = "positions", description = "Show an account's positions, profit and fees.")
public final class PositionsCommand extends HoldingsCommand {
  @Override
  void run(OutcryClient client, Account account, Optional<Market> only) {
    Table table =
        new Table(
            "SYMBOL",
            "POSITION",
            "AVERAGE",
            "REALIZED",
            "MAKER FEES",
            "TAKER FEES",
            "BUYING",
            "SELLING",
            "LIMITS");
    List<Position> positions =
        only.map(market -> account.position(market.symbol()).stream().toList())
            .orElseGet(account::positions);
    for (Position position : positions) {
      InstrumentFormat display = InstrumentFormat.of(client.market(position.getSymbol()));
      table.row(
          position.getSymbol(),
          display.quantity(position.getQuantity()),
          position.getAveragePrice(),
          position.getRealizedProfit(),
          position.getMakerFees(),
          position.getTakerFees(),
          display.quantity(position.getOpenBuyQuantity()),
          display.quantity(position.getOpenSellQuantity()),
          position.getSuspended()
              ? "suspended"
              : LimitOptions.describe(position.getLimits(), display));
    }
    print(table, "account " + account.name() + " has no positions");
  }
}

package dev.outcry.cli.trade;

import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.v1.Order;
import dev.outcry.wire.EnumWords;
import java.util.Optional;
import picocli.CommandLine.Command;

/** Shows an account's live orders. */
@Command(name = "orders", description = "Show an account's live orders.")
public final class OrdersCommand extends HoldingsCommand {
  @Override
  void run(OutcryClient client, Account account, Optional<Market> only) {
    Table table = new Table("SYMBOL", "ID", "SIDE", "PRICE", "QUANTITY", "FILLED", "OPEN", "TERMS");
    for (Order order :
        only.map(market -> account.openOrders(market.symbol())).orElseGet(account::openOrders)) {
      InstrumentFormat display = InstrumentFormat.of(client.market(order.getSymbol()));
      table.row(
          order.getSymbol(),
          Long.toUnsignedString(order.getOrderId()),
          EnumWords.of(order.getSide()),
          display.limit(order),
          display.quantity(order.getQuantity()),
          display.quantity(order.getFilled()),
          display.quantity(order.getOpen()),
          display.options(order));
    }
    print(table, "account " + account.name() + " has no live orders");
  }
}

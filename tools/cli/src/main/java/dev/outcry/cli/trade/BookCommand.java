package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.v1.GetDepthResponse;
import dev.outcry.v1.Level;
import dev.outcry.wire.EnumWords;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Shows a book. */
@Command(name = "book", description = "Show an instrument's book.")
public final class BookCommand extends MarketCommand {
  private static final int MAX_LEVELS = 10_000;

  @Option(
      names = "--levels",
      paramLabel = "N",
      description = "How many prices on each side. Default: ${DEFAULT-VALUE}.")
  private int levels = 10;

  @Option(
      names = "--orders",
      description = "Show every resting order in queue order, with its account. For operators.")
  private boolean byOrder;

  @Override
  void check() {
    if (levels < 1 || levels > MAX_LEVELS) {
      throw Failure.usage("--levels must be from 1 to " + MAX_LEVELS);
    }
  }

  @Override
  void run(OutcryClient client, Market market) {
    InstrumentFormat display = InstrumentFormat.of(market);
    print(
        byOrder ? orders(client, display) : depth(market.depth(levels), display),
        "the book of " + symbol + " is empty");
  }

  private static Table depth(GetDepthResponse depth, InstrumentFormat display) {
    Table table = new Table("ORDERS", "QUANTITY", "BID", "ASK", "QUANTITY", "ORDERS");
    for (int i = 0; i < Math.max(depth.getBidsCount(), depth.getAsksCount()); i++) {
      List<String> bid = cells(depth.getBidsList(), i, display);
      List<String> ask = cells(depth.getAsksList(), i, display);
      table.row(bid.get(2), bid.get(1), bid.get(0), ask.get(0), ask.get(1), ask.get(2));
    }
    return table;
  }

  private static List<String> cells(List<Level> side, int index, InstrumentFormat display) {
    if (index >= side.size()) {
      return List.of("", "", "");
    }
    Level level = side.get(index);
    return List.of(
        display.price(level.getPrice()),
        display.quantity(level.getQuantity()),
        String.valueOf(level.getOrders()));
  }

  private Table orders(OutcryClient client, InstrumentFormat display) {
    Table table = new Table("SIDE", "PRICE", "OPEN", "SHOWN", "ACCOUNT", "ID");
    client.forEachRestingOrder(
        symbol,
        order ->
            table.row(
                EnumWords.of(order.getSide()),
                display.limit(order),
                display.quantity(order.getOpen()),
                display.quantity(order.getShown()),
                order.getAccount(),
                Long.toUnsignedString(order.getOrderId())));
    return table;
  }
}

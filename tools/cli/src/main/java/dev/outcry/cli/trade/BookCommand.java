package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.replay.print.TextTable;
import dev.outcry.v1.GetDepthResponse;
import dev.outcry.v1.Level;
import dev.outcry.wire.EnumWords;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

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
    Failure.requireWithin("--levels", levels, 1, MAX_LEVELS);
  }

  @Override
  void run(OutcryClient client, Market market) {
    InstrumentFormat format = InstrumentFormat.of(market);
    print(
        byOrder ? orders(client, format) : depth(market.depth(levels), format),
        "the book of " + symbol + " is empty");
  }

  private static TextTable depth(GetDepthResponse depth, InstrumentFormat format) {
    TextTable table = new TextTable("ORDERS", "QUANTITY", "BID", "ASK", "QUANTITY", "ORDERS");
    for (int i = 0; i < Math.max(depth.getBidsCount(), depth.getAsksCount()); i++) {
      List<String> bid = cells(depth.getBidsList(), i, format);
      List<String> ask = cells(depth.getAsksList(), i, format);
      table.row(bid.get(2), bid.get(1), bid.get(0), ask.get(0), ask.get(1), ask.get(2));
    }
    return table;
  }

  private static List<String> cells(List<Level> side, int index, InstrumentFormat format) {
    if (index >= side.size()) {
      return List.of("", "", "");
    }
    Level level = side.get(index);
    return List.of(
        format.price(level.getPrice()),
        format.quantity(level.getQuantity()),
        String.valueOf(level.getOrders()));
  }

  private TextTable orders(OutcryClient client, InstrumentFormat format) {
    TextTable table = new TextTable("SIDE", "PRICE", "OPEN", "SHOWN", "ACCOUNT", "ID");
    client.forEachRestingOrder(
        symbol,
        order ->
            table.row(
                EnumWords.of(order.getSide()),
                format.limit(order),
                format.quantity(order.getOpen()),
                format.quantity(order.getShown()),
                order.getAccount(),
                Long.toUnsignedString(order.getOrderId())));
    return table;
  }
}

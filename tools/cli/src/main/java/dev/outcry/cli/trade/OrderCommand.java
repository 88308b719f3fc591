package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.v1.GetOrderResponse;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "order", description = "Show a live order and its place in the queue.")
public final class OrderCommand extends MarketCommand {
  @Parameters(
      index = "1",
      paramLabel = "ID",
      converter = Arguments.OrderId.class,
      description = "The order's id.")
  private long id;

  @Mixin private AccountOption owner;

  @Override
  void run(OutcryClient client, Market market) {
    Account account = owner.on(client);
    String missing =
        "account %1$s has no live order %2$s in %3$s (if it has ended, see 'outcry history order %3$s %2$s --account %4$s')"
            .formatted(
                account.name(),
                Long.toUnsignedString(id),
                symbol,
                account.name().replaceFirst(".* .*", "\"$0\""));
    GetOrderResponse found = account.order(symbol, id).orElseThrow(() -> Failure.failed(missing));
    InstrumentFormat format = InstrumentFormat.of(market);
    print(format.order(found.getOrder()));
    print(format.state(found.getOrder()));
    if (!found.getOrder().hasStopPrice()) {
      print(
          "ahead of it: %s showing %s"
              .formatted(
                  Words.count(found.getOrdersAhead(), "order"),
                  format.quantity(found.getQuantityAhead())));
    }
  }
}

package dev.outcry.cli.trade;

import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Delists an instrument. */
@Command(
    name = "delist",
    description = "Cancel an instrument's orders, and take no more until it is listed again.")
public final class DelistCommand extends MarketCommand {
  @Mixin private IdempotencyKeyOption key = new IdempotencyKeyOption();

  @Override
  void run(OutcryClient client, Market market) {
    print(
        "delisted "
            + symbol
            + " and cancelled "
            + Words.count(market.delist(key.givenOrNew()), "order"));
  }
}

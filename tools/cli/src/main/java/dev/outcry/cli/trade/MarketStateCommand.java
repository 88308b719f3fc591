package dev.outcry.cli.trade;

import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.RejectedException;
import dev.outcry.v1.Phase;
import dev.outcry.v1.Request;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The commands by which an operator opens, halts or ends the trading in an instrument. */
public abstract class MarketStateCommand extends MarketCommand {
  @Mixin IdempotencyKeyOption key;

  MarketStateCommand() {}

  @Command(
      name = "phase",
      description = "Show a market's phase, or open, halt or close it, or call an auction.")
  public static final class SetPhase extends MarketStateCommand {
    @Parameters(
        index = "1",
        arity = "0..1",
        paramLabel = "PHASE",
        description = "open, halt, auction or close. Opening ends an auction with its trades.")
    private @Nullable Phase phase;

    @Override
    void run(OutcryClient client, Market market) {
      if (phase != null) {
        try {
          market.setPhase(phase, key.givenOrNew());
        } catch (RejectedException e) {
          throw explained(
              e, market, Request.newBuilder().setSymbol(symbol).setSetPhase(phase).build());
        }
      }
      print(symbol + ": " + InstrumentSheet.phase(client.instrument(symbol)));
    }
  }

  @Command(
      name = "delist",
      description = "Cancel an instrument's orders, and take no more until it is listed again.")
  public static final class Delist extends MarketStateCommand {
    @Override
    void run(OutcryClient client, Market market) {
      print(
          "delisted "
              + symbol
              + " and cancelled "
              + Words.count(market.delist(key.givenOrNew()), "order"));
    }
  }
}

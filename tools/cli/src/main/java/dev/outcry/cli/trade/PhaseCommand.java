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

/** Shows or sets a market's phase. */
@Command(
    name = "phase",
    description = "Show a market's phase, or open, halt or close it, or call an auction.")
public final class PhaseCommand extends MarketCommand {
  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "PHASE",
      converter = Arguments.PhaseChoice.class,
      description = "open, halt, auction or close. Opening ends an auction with its trades.")
  private @Nullable Phase phase;

  @Mixin private IdempotencyKeyOption key = new IdempotencyKeyOption();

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

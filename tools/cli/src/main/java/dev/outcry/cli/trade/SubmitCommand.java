package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.client.Instruction;
import dev.outcry.client.Market;
import dev.outcry.client.OutcomeUnknownException;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.RejectedException;
import dev.outcry.v1.SubmitResponse;
import picocli.CommandLine.Mixin;

/** A command that sends one request about one order, and shows what became of the order. */
abstract class SubmitCommand extends MarketCommand {
  private static final int MAX_FILLS_SHOWN = 100;

  @Mixin private AccountOption account;

  @Mixin IdempotencyKeyOption key;

  abstract Instruction instruction(Market market);

  @Override
  final void run(OutcryClient client, Market market) {
    Instruction instruction = instruction(market);
    SubmitResponse result;
    try {
      result = account.on(client).submit(instruction, key.givenOrNew());
    } catch (RejectedException e) {
      throw explained(e, market, instruction.toRequest(account.on(client).name()));
    } catch (OutcomeUnknownException e) {
      long id = e.request().getPlace().getOrderId();
      throw e.request().hasPlace()
          ? Failure.failed(e.getMessage() + " and --id " + Long.toUnsignedString(id))
          : e;
    }
    InstrumentFormat format = InstrumentFormat.of(market);
    print(format.order(result.getOrder()));
    result.getFillsList().forEach(fill -> print("  " + format.fill(fill)));
    if (result.getFillsCount() == MAX_FILLS_SHOWN) {
      print("  (only the first " + MAX_FILLS_SHOWN + " trades are shown)");
    }
    print(format.state(result.getOrder()));
  }
}

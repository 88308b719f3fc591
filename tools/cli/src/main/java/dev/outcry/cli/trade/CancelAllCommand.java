package dev.outcry.cli.trade;

import dev.outcry.client.Account;
import dev.outcry.client.Instruction;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.RejectedException;
import dev.outcry.v1.Side;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Cancels many orders. */
@Command(name = "cancel-all", description = "Cancel an account's orders, waiting stops included.")
public final class CancelAllCommand extends HoldingsCommand {
  @Option(
      names = "--side",
      paramLabel = "SIDE",
      converter = Arguments.SideChoice.class,
      description = "Only buy or only sell orders.")
  private Side side = Side.SIDE_UNSPECIFIED;

  @Mixin private IdempotencyKeyOption key = new IdempotencyKeyOption();

  @Override
  void run(OutcryClient client, Account account, Optional<Market> only) {
    long cancelled =
        only.isPresent()
            ? cancelIn(only.get(), account)
            : account.cancelAll(side, key.givenOrNew());
    print("cancelled " + Words.count(cancelled, "order"));
  }

  private long cancelIn(Market market, Account account) {
    Instruction cancel = market.cancelAll(side);
    try {
      return account.submit(cancel, key.givenOrNew()).getCancelled();
    } catch (RejectedException e) {
      throw MarketCommand.explained(e, market, cancel.toRequest(account.name()));
    }
  }
}

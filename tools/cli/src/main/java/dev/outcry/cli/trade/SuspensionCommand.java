package dev.outcry.cli.trade;

import dev.outcry.client.OutcryClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Stops an account from trading, or lets it trade again. */
public abstract class SuspensionCommand extends ExchangeCommand {
  @Parameters(
      index = "0",
      paramLabel = "ACCOUNT",
      converter = Arguments.AccountName.class,
      description = "The account.")
  String name = "";

  @Mixin IdempotencyKeyOption key;

  SuspensionCommand() {}

  @Command(name = "suspend", description = "Cancel an account's orders, and stop it from trading.")
  public static final class Suspend extends SuspensionCommand {
    @Override
    void run(OutcryClient client) {
      long cancelled = client.account(name).suspend(key.givenOrNew());
      print("suspended " + name + " and cancelled " + Words.count(cancelled, "order"));
    }
  }

  @Command(name = "resume", description = "Let a suspended account trade again.")
  public static final class Resume extends SuspensionCommand {
    @Override
    void run(OutcryClient client) {
      client.account(name).resume(key.givenOrNew());
      print(name + " may trade");
    }
  }
}

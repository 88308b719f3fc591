package dev.outcry.cli.trade;

import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.v1.AccountLimits;
import dev.outcry.v1.Position;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "limits",
    description = "Show or set an account's own risk limits in an instrument.")
public final class LimitsCommand extends MarketCommand {
  @Mixin private AccountOption owner;
  @Mixin private LimitOptions options;

  @Override
  void run(OutcryClient client, Market market) {
    Account account = owner.on(client);
    AccountLimits old = account.position(symbol).orElse(Position.getDefaultInstance()).getLimits();
    AccountLimits limits = options.apply(old, market.units());
    if (!limits.equals(old)) {
      account.setLimits(symbol, limits);
    }
    String words = LimitOptions.describe(limits, InstrumentFormat.of(market));
    print(
        "account %s in %s: %s"
            .formatted(
                account.name(),
                symbol,
                words.isEmpty() ? "no limits of its own" : "at most " + words));
  }
}

package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.cli.TypedOnly;
import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.v1.FeeRates;
import dev.outcry.v1.Position;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "fees",
    description = "Show or set an account's own fee rates in a funded instrument.",
    footer = {
      "%nA rate that you leave out stays what the account pays now. Live orders keep their rates.",
      "%nExample: outcry fees BTC-USD --account ann --maker-fee-ppm 0 --taker-fee-ppm 250"
    })
public final class FeesCommand extends MarketCommand {
  @Mixin private AccountOption owner;

  @TypedOnly
  @Option(
      names = "--maker-fee-ppm",
      paramLabel = "N",
      description =
          "The fee on its resting orders' fills, in millionths. Negative for a rebate. OUTCRY_MAKER_FEE_PPM is not read.")
  private @Nullable Integer makerFeePpm;

  @TypedOnly
  @Option(
      names = "--taker-fee-ppm",
      paramLabel = "N",
      description =
          "The fee on its incoming orders' fills, in millionths. OUTCRY_TAKER_FEE_PPM is not read.")
  private @Nullable Integer takerFeePpm;

  @TypedOnly
  @Option(
      names = "--clear",
      description = "Make it pay the instrument's rates again. OUTCRY_CLEAR is not read.")
  private boolean clear;

  @Override
  void check() {
    Failure.require(!clear || !hasNewRate(), "give either --clear or new rates");
  }

  @Override
  void run(OutcryClient client, Market market) {
    Account account = owner.on(client);
    FeeRates standard = InstrumentSheet.feeRates(client.instrument(symbol).getInstrument());
    if (clear) {
      account.clearFees(symbol);
    } else if (hasNewRate()) {
      FeeRates.Builder rates = ownRates(account).orElse(standard).toBuilder();
      Optional.ofNullable(makerFeePpm).ifPresent(rates::setMakerFeePpm);
      Optional.ofNullable(takerFeePpm).ifPresent(rates::setTakerFeePpm);
      account.setFees(symbol, rates.build());
    }
    Optional<FeeRates> own = ownRates(account);
    print(
        "account %s in %s: %s (%s rates)"
            .formatted(
                account.name(),
                symbol,
                Words.rates(own.orElse(standard)),
                own.isPresent() ? "its own" : "the instrument's"));
  }

  private boolean hasNewRate() {
    return makerFeePpm != null || takerFeePpm != null;
  }

  private Optional<FeeRates> ownRates(Account account) {
    return account.position(symbol).filter(Position::hasFeeRates).map(Position::getFeeRates);
  }
}

package dev.outcry.cli.trade;

import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.v1.Instrument;
import io.grpc.Status;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "list",
    description = "List a new instrument, or change the given terms of a listed one.",
    footer =
        "%nExample: outcry list BTC-USD --base BTC --quote USD --tick 0.50 --lot 0.001 --taker-fee-ppm 400")
public final class ListCommand extends ExchangeCommand {
  @Parameters(
      index = "0",
      paramLabel = "SYMBOL",
      converter = Arguments.Symbol.class,
      description = "The instrument's name.")
  private String symbol = "";

  @Mixin private TermOptions terms;

  @Override
  void run(OutcryClient client) {
    Instrument wanted = listed(client).map(terms::change).orElseGet(() -> terms.create(symbol));
    print(InstrumentSheet.table(client.putInstrument(wanted)));
  }

  private Optional<Instrument> listed(OutcryClient client) {
    try {
      return Optional.of(client.instrument(symbol).getInstrument());
    } catch (OutcryException e) {
      if (e.code() == Status.Code.NOT_FOUND) {
        return Optional.empty();
      }
      throw e;
    }
  }
}

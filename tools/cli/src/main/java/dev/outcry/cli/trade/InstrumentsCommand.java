package dev.outcry.cli.trade;

import dev.outcry.client.OutcryClient;
import dev.outcry.client.Units;
import dev.outcry.replay.print.TextTable;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.wire.EnumWords;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "instruments", description = "Show the instruments, or all the terms of one.")
public final class InstrumentsCommand extends ExchangeCommand {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "SYMBOL",
      converter = Arguments.Symbol.class,
      description = "The instrument to show in full.")
  private @Nullable String symbol;

  @Option(names = "--all", description = "Include the delisted ones.")
  private boolean includeDelisted;

  @Override
  void run(OutcryClient client) {
    if (symbol != null) {
      print(
          InstrumentSheet.table(client.instrument(MarketCommand.market(client, symbol).symbol())));
      return;
    }
    TextTable table =
        new TextTable("SYMBOL", "TICK", "LOT", "ALLOCATION", "PHASE", "BASE", "QUOTE");
    for (InstrumentStatus status : client.instruments(includeDelisted)) {
      Instrument terms = status.getInstrument();
      InstrumentFormat format = new InstrumentFormat(Units.of(terms));
      table.row(
          terms.getSymbol(),
          format.price(terms.getTick()),
          format.quantity(terms.getLot()),
          EnumWords.of(terms.getAllocation()),
          InstrumentSheet.phase(status),
          terms.getBase(),
          terms.getQuote());
    }
    print(table, "nothing is listed yet (see 'outcry list --help')");
  }
}

package dev.outcry.cli.trade;

import dev.outcry.client.Units;
import dev.outcry.server.process.InstrumentListing;
import dev.outcry.v1.Indicative;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.wire.EnumWords;
import java.util.List;
import java.util.stream.Collectors;

/** Writes an instrument's terms for a person. */
final class InstrumentSheet {
  private InstrumentSheet() {}

  static String phase(InstrumentStatus status) {
    if (status.getDelisted()) {
      return "delisted";
    }
    InstrumentFormat display = new InstrumentFormat(Units.of(status.getInstrument()));
    Indicative indicative = status.getIndicative();
    return EnumWords.of(status.getPhase())
        + (status.hasIndicative()
            ? ", would trade %s at %s"
                .formatted(
                    display.quantity(indicative.getVolume()), display.price(indicative.getPrice()))
            : "");
  }

  static List<String> lines(InstrumentStatus status) {
    Instrument terms = status.getInstrument();
    InstrumentFormat display = new InstrumentFormat(Units.of(terms));
    long maxQuantity = terms.getMaxQuantity();
    long maxNotional = terms.getMaxNotional();
    return new Table()
        .fact("symbol", terms.getSymbol())
        .fact("phase", phase(status))
        .fact("tick", display.price(terms.getTick()))
        .fact("lot", display.quantity(terms.getLot()))
        .fact(
            "prices",
            display.price(terms.getMinPrice()) + " to " + display.price(terms.getMaxPrice()))
        .fact(
            "quantities",
            display.quantity(terms.getMinQuantity())
                + (maxQuantity == 0 ? " or more" : " to " + display.quantity(maxQuantity)))
        .fact(
            "max notional",
            maxNotional == 0 ? "" : display.units().notional(maxNotional).toPlainString())
        .fact("largest order", InstrumentListing.largestOrder(terms).orElse(""))
        .fact(
            "reference price", display.price(terms.hasReferencePrice(), terms.getReferencePrice()))
        .fact("price band", display.price(terms.getPriceBand() != 0, terms.getPriceBand()))
        .fact("allocation", EnumWords.of(terms.getAllocation()))
        .fact(
            "fees",
            "maker %d ppm, taker %d ppm".formatted(terms.getMakerFeePpm(), terms.getTakerFeePpm()))
        .fact("account limits", LimitOptions.describe(terms.getAccountLimits(), display))
        .fact("daily close", terms.getDailyClose() + " " + terms.getTimeZone())
        .fact(
            "schedule",
            terms.getScheduleList().stream()
                .map(entry -> entry.getAt() + " " + EnumWords.of(entry.getPhase()))
                .collect(Collectors.joining(", ")))
        .lines();
  }
}

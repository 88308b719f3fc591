package dev.outcry.cli.trade;

import dev.outcry.client.Units;
import dev.outcry.replay.print.TextTable;
import dev.outcry.server.process.InstrumentListing;
import dev.outcry.v1.FeeRates;
import dev.outcry.v1.Indicative;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.wire.EnumWords;
import java.util.stream.Collectors;

/** Writes an instrument's terms for a person. */
final class InstrumentSheet {
  private InstrumentSheet() {}

  static String phase(InstrumentStatus status) {
    if (status.getDelisted()) {
      return "delisted";
    }
    InstrumentFormat format = new InstrumentFormat(Units.of(status.getInstrument()));
    Indicative indicative = status.getIndicative();
    return EnumWords.of(status.getPhase())
        + (status.hasIndicative()
            ? ", would trade %s at %s"
                .formatted(
                    format.quantity(indicative.getVolume()), format.price(indicative.getPrice()))
            : "");
  }

  static FeeRates feeRates(Instrument terms) {
    return FeeRates.newBuilder()
        .setMakerFeePpm(terms.getMakerFeePpm())
        .setTakerFeePpm(terms.getTakerFeePpm())
        .build();
  }

  static TextTable table(InstrumentStatus status) {
    Instrument terms = status.getInstrument();
    InstrumentFormat format = new InstrumentFormat(Units.of(terms));
    long maxQuantity = terms.getMaxQuantity();
    long maxNotional = terms.getMaxNotional();
    return new TextTable()
        .field("symbol", terms.getSymbol())
        .field("phase", phase(status))
        .field("base", terms.getBase())
        .field("quote", terms.getQuote())
        .field("tick", format.price(terms.getTick()))
        .field("lot", format.quantity(terms.getLot()))
        .field(
            "prices",
            format.price(terms.getMinPrice()) + " to " + format.price(terms.getMaxPrice()))
        .field(
            "quantities",
            format.quantity(terms.getMinQuantity())
                + (maxQuantity == 0 ? " or more" : " to " + format.quantity(maxQuantity)))
        .field(
            "max notional",
            maxNotional == 0 ? "" : format.units().notional(maxNotional).toPlainString())
        .field("largest order", InstrumentListing.largestOrder(terms).orElse(""))
        .field(
            "reference price", format.price(terms.hasReferencePrice(), terms.getReferencePrice()))
        .field("price band", format.price(terms.getPriceBand() != 0, terms.getPriceBand()))
        .field("allocation", EnumWords.of(terms.getAllocation()))
        .field("fees", Words.rates(feeRates(terms)))
        .field("account limits", LimitOptions.describe(terms.getAccountLimits(), format))
        .field("daily close", terms.getDailyClose() + " " + terms.getTimeZone())
        .field(
            "schedule",
            terms.getScheduleList().stream()
                .map(entry -> entry.getAt() + " " + EnumWords.of(entry.getPhase()))
                .collect(Collectors.joining(", ")));
  }
}

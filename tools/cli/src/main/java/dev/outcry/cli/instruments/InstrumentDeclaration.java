package dev.outcry.cli.instruments;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import dev.outcry.log.InstrumentTerms;
import dev.outcry.log.ListingCommands;
import dev.outcry.v1.AccountLimits;
import dev.outcry.v1.Allocation;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Phase;
import dev.outcry.v1.ScheduledPhase;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;

/** Reads one instrument. Its terms have the names of the API's fields, with decimal values. */
final class InstrumentDeclaration {
  private static final int MAX_SCALE = 18;
  private static final int MAX_FEE_PPM = 1_000_000;

  private final YamlValue.Mapping terms;
  private final Instrument.Builder instrument = Instrument.newBuilder();

  private InstrumentDeclaration(YamlValue entry) {
    terms = entry.mapping(fields(Instrument.getDescriptor()));
  }

  static Instrument read(YamlValue entry, Set<String> assets) {
    var declaration = new InstrumentDeclaration(entry);
    declaration.instrument.setSymbol(declaration.terms.required("symbol").text());
    declaration.readAssets(assets);
    declaration.readAmounts();
    declaration.readTrading();
    declaration.readCalendar();
    return declaration.checked();
  }

  private void readAssets(Set<String> declared) {
    if (terms.optional("base").isPresent() || terms.optional("quote").isPresent()) {
      instrument.setBase(asset("base", declared)).setQuote(asset("quote", declared));
    }
  }

  private String asset(String name, Set<String> declared) {
    YamlValue code = terms.required(name);
    if (!declared.contains(code.text())) {
      throw code.isNot("the code of one of the file's assets");
    }
    return code.text();
  }

  private void readAmounts() {
    YamlValue tick = terms.required("tick");
    int priceScale = scale("price_scale", tick);
    instrument.setPriceScale(priceScale).setTick(tick.units(priceScale));
    amount("min_price", priceScale, instrument::setMinPrice);
    amount("max_price", priceScale, instrument::setMaxPrice);
    amount("reference_price", priceScale, instrument::setReferencePrice);
    amount("price_band", priceScale, instrument::setPriceBand);

    YamlValue lot = terms.required("lot");
    int quantityScale = scale("quantity_scale", lot);
    instrument.setQuantityScale(quantityScale).setLot(lot.units(quantityScale));
    amount("min_quantity", quantityScale, instrument::setMinQuantity);
    amount("max_quantity", quantityScale, instrument::setMaxQuantity);
    amount("max_notional", priceScale + quantityScale, instrument::setMaxNotional);
  }

  /** The scale defaults to the decimal places written in the step, as for --tick and --lot. */
  private int scale(String name, YamlValue step) {
    int written = Math.max(0, step.decimal().scale());
    if (step.decimal().signum() <= 0 || written > MAX_SCALE) {
      throw step.isNot("above zero, with at most " + MAX_SCALE + " decimals");
    }
    return terms.optional(name).map(given -> given.integer(0, MAX_SCALE)).orElse(written);
  }

  private void amount(String name, int scale, LongConsumer field) {
    terms.optional(name).ifPresent(value -> field.accept(value.units(scale)));
  }

  private void readTrading() {
    terms
        .optional("allocation")
        .ifPresent(v -> instrument.setAllocation(v.oneOf(Allocation.class)));
    instrument.setMakerFeePpm(fee("maker_fee_ppm")).setTakerFeePpm(fee("taker_fee_ppm"));
    terms.optional("account_limits").ifPresent(this::readAccountLimits);
  }

  private int fee(String name) {
    return terms.optional(name).map(fee -> fee.integer(-MAX_FEE_PPM, MAX_FEE_PPM)).orElse(0);
  }

  private void readAccountLimits(YamlValue value) {
    YamlValue.Mapping given = value.mapping(fields(AccountLimits.getDescriptor()));
    AccountLimits.Builder limits = instrument.getAccountLimitsBuilder();
    given
        .optional("max_open_orders")
        .ifPresent(most -> limits.setMaxOpenOrders(most.integer(0, Integer.MAX_VALUE)));
    given
        .optional("max_position")
        .ifPresent(most -> limits.setMaxPosition(most.units(instrument.getQuantityScale())));
  }

  private void readCalendar() {
    terms.optional("time_zone").ifPresent(zone -> instrument.setTimeZone(zone.text()));
    terms.optional("daily_close").ifPresent(time -> instrument.setDailyClose(timeOfDay(time)));
    for (YamlValue item :
        terms.optional("schedule").map(v -> v.items("an entry")).orElse(List.of())) {
      YamlValue.Mapping entry = item.mapping(fields(ScheduledPhase.getDescriptor()));
      instrument
          .addScheduleBuilder()
          .setAt(timeOfDay(entry.required("at")))
          .setPhase(entry.required("phase").oneOf(Phase.class));
    }
  }

  private static String timeOfDay(YamlValue value) {
    String time = value.text().indexOf(':') == 1 ? "0" + value.text() : value.text();
    try {
      InstrumentTerms.secondOfDay(time);
      return time;
    } catch (IllegalArgumentException e) {
      throw value.isNot("a time on the 24-hour clock, as HH:MM or HH:MM:SS");
    }
  }

  /** Applies the exchange's own checks. Their messages start with the term at fault. */
  private Instrument checked() {
    try {
      return ListingCommands.of(instrument.build(), false).getInstrument();
    } catch (IllegalArgumentException e) {
      String cause = String.valueOf(e.getMessage());
      YamlValue place = terms.optional(cause.split(" ", 2)[0]).orElse(terms.whole());
      throw place.mistake(instrument.getSymbol() + ": " + cause);
    }
  }

  private static List<String> fields(Descriptor message) {
    return message.getFields().stream().map(FieldDescriptor::getName).toList();
  }
}

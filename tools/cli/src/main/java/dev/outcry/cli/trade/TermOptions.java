package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.cli.TypedOnly;
import dev.outcry.client.RejectedException;
import dev.outcry.client.Units;
import dev.outcry.v1.Allocation;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Phase;
import dev.outcry.v1.ScheduledPhase;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that set an instrument's terms. */
final class TermOptions {
  private static final BigDecimal DEFAULT_TICK = new BigDecimal("0.01");

  @TypedOnly
  @Option(
      names = "--base",
      paramLabel = "ASSET",
      converter = Arguments.AssetCode.class,
      description =
          "The asset that is bought, fixed once listed. With it and --quote, orders need money. OUTCRY_BASE is not read.")
  private @Nullable String base;

  @TypedOnly
  @Option(
      names = "--quote",
      paramLabel = "ASSET",
      converter = Arguments.AssetCode.class,
      description =
          "The asset in which prices and fees are paid, fixed once listed. OUTCRY_QUOTE is not read.")
  private @Nullable String quote;

  @Option(
      names = "--tick",
      paramLabel = "PRICE",
      description = "The price step, fixed once listed. Default: 0.01.")
  private @Nullable BigDecimal tick;

  @Option(
      names = "--lot",
      paramLabel = "QUANTITY",
      description = "The quantity step, fixed once listed. Default: 1.")
  private @Nullable BigDecimal lot;

  @Option(
      names = "--min-price",
      paramLabel = "PRICE",
      description =
          "The lowest price, which without assets may be zero or negative. Default: one tick.")
  private @Nullable BigDecimal minPrice;

  @Option(
      names = "--max-price",
      paramLabel = "PRICE",
      description = "The highest price. Default: 10^12 ticks.")
  private @Nullable BigDecimal maxPrice;

  @Option(
      names = "--min-quantity",
      paramLabel = "QUANTITY",
      description = "The smallest order. Default: one lot.")
  private @Nullable BigDecimal minQuantity;

  @Option(
      names = "--max-quantity",
      paramLabel = "QUANTITY",
      description = "The largest order. 0 means no limit.")
  private @Nullable BigDecimal maxQuantity;

  @Option(
      names = "--max-notional",
      paramLabel = "AMOUNT",
      description =
          "The most, as price times quantity, that an order may trade and leave resting. 0 means no limit.")
  private @Nullable BigDecimal maxNotional;

  @Option(
      names = "--reference-price",
      paramLabel = "PRICE",
      description = "Stands in for the last price until the first trade.")
  private @Nullable BigDecimal referencePrice;

  @Option(
      names = "--price-band",
      paramLabel = "PRICE",
      description = "How far from the reference an order may be priced. 0 means no band.")
  private @Nullable BigDecimal priceBand;

  @Option(
      names = "--allocation",
      paramLabel = "METHOD",
      description = "price_time (the default) or pro_rata.")
  private @Nullable Allocation allocation;

  @Option(
      names = "--maker-fee-ppm",
      paramLabel = "N",
      description = "The fee on a resting order's fills, in millionths. Negative for a rebate.")
  private @Nullable Integer makerFeePpm;

  @Option(
      names = "--taker-fee-ppm",
      paramLabel = "N",
      description = "The fee on an incoming order's fills, in millionths.")
  private @Nullable Integer takerFeePpm;

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "The zone of the close and the schedule, such as Asia/Tokyo. Default: UTC.")
  private @Nullable String timeZone;

  @Option(
      names = "--daily-close",
      paramLabel = "HH:MM",
      description = "When day orders expire. Default: 15:59.")
  private @Nullable String dailyClose;

  @Option(
      names = "--schedule",
      paramLabel = "LIST",
      description = "Daily phases, such as 09:00=auction,09:30=open,16:00=close, or none.")
  private @Nullable String schedule;

  @Mixin private LimitOptions limits;

  /** Returns the terms of a new instrument, whose decimal places are those of its tick and lot. */
  Instrument create(String symbol) {
    BigDecimal priceStep = tick == null ? DEFAULT_TICK : tick;
    Instrument.Builder terms =
        Instrument.newBuilder()
            .setSymbol(symbol)
            .setPriceScale(priceStep.scale())
            .setQuantityScale(lot == null ? 0 : lot.scale());
    return change(terms.build());
  }

  /** Returns the terms with the given options in place of their old values. */
  Instrument change(Instrument old) {
    if ((tick != null && tick.signum() <= 0) || (lot != null && lot.signum() <= 0)) {
      throw Failure.usage("--tick and --lot must be above zero");
    }
    Units units = Units.of(old);
    Instrument.Builder terms = old.toBuilder();
    encode("--tick", tick, units::encodePrice, terms::setTick);
    encode("--lot", lot, units::encodeQuantity, terms::setLot);
    encode("--min-price", minPrice, units::encodePrice, terms::setMinPrice);
    encode("--max-price", maxPrice, units::encodePrice, terms::setMaxPrice);
    encode("--min-quantity", minQuantity, units::encodeQuantity, terms::setMinQuantity);
    encode("--max-quantity", maxQuantity, units::encodeQuantity, terms::setMaxQuantity);
    encode("--max-notional", maxNotional, units::encodeNotional, terms::setMaxNotional);
    encode("--reference-price", referencePrice, units::encodePrice, terms::setReferencePrice);
    encode("--price-band", priceBand, units::encodePrice, terms::setPriceBand);
    Optional.ofNullable(base).ifPresent(terms::setBase);
    Optional.ofNullable(quote).ifPresent(terms::setQuote);
    Optional.ofNullable(allocation).ifPresent(terms::setAllocation);
    Optional.ofNullable(makerFeePpm).ifPresent(terms::setMakerFeePpm);
    Optional.ofNullable(takerFeePpm).ifPresent(terms::setTakerFeePpm);
    Optional.ofNullable(timeZone).ifPresent(terms::setTimeZone);
    Optional.ofNullable(dailyClose).ifPresent(terms::setDailyClose);
    if (schedule != null) {
      terms.clearSchedule().addAllSchedule(entries(schedule));
    }
    return terms.setAccountLimits(limits.apply(old.getAccountLimits(), units)).build();
  }

  /** Sets a field from an option, if that was given. */
  static void encode(
      String flag,
      @Nullable BigDecimal value,
      ToLongFunction<BigDecimal> encoder,
      LongConsumer field) {
    try {
      if (value != null) {
        field.accept(encoder.applyAsLong(value));
      }
    } catch (RejectedException e) {
      throw Failure.usage(flag + " " + e.getMessage());
    }
  }

  private static List<ScheduledPhase> entries(String list) {
    return list.equals("none")
        ? List.of()
        : Arrays.stream(list.split(",", -1)).map(TermOptions::entry).toList();
  }

  private static ScheduledPhase entry(String text) {
    String[] parts = text.strip().split("=", 2);
    Failure.require(parts.length == 2, "--schedule: '" + text + "' is not HH:MM=PHASE");
    try {
      Phase phase = Arguments.choice(Phase.class, parts[1]);
      return ScheduledPhase.newBuilder().setAt(parts[0]).setPhase(phase).build();
    } catch (TypeConversionException e) {
      throw Failure.usage("--schedule: " + e.getMessage());
    }
  }
}

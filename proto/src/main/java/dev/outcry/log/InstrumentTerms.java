package dev.outcry.log;

import dev.outcry.v1.AccountLimits;
import dev.outcry.v1.Allocation;
import dev.outcry.v1.Asset;
import dev.outcry.v1.FeeRates;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Phase;
import dev.outcry.v1.ScheduledPhase;
import dev.outcry.wire.Amounts;
import dev.outcry.wire.Names;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Checks an instrument's terms and fills in their defaults. Every matcher must reach the same
 * result, so this reads no time zone data. {@link ListingCommands} rejects an unknown zone.
 */
public final class InstrumentTerms {
  private static final int MAX_SCALE = 18;
  private static final int MAX_FEE_PPM = 1_000_000;
  private static final int MAX_SCHEDULE = 16;
  private static final long DEFAULT_MAX_TICKS = 1_000_000_000_000L;
  private static final Pattern ZONE = Pattern.compile("[A-Za-z0-9/_+:.~-]{1,64}");
  private static final Pattern TIME_OF_DAY =
      Pattern.compile("([01][0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9]))?");

  private InstrumentTerms() {}

  /**
   * Returns the terms with defaults filled in and unknown fields dropped. It is idempotent.
   *
   * @throws IllegalArgumentException naming a bad term
   */
  public static Instrument complete(Instrument given) {
    require(Names.isSymbol(given.getSymbol()), Names.SYMBOL_RULE);
    require(isScale(given.getPriceScale()), "price_scale must be from 0 to 18");
    require(isScale(given.getQuantityScale()), "quantity_scale must be from 0 to 18");
    require(given.getAllocation() != Allocation.UNRECOGNIZED, "allocation is not a known method");
    checked(feeRates(given));

    Instrument.Builder terms =
        given.toBuilder().setUnknownFields(Instrument.getDefaultInstance().getUnknownFields());
    completePrices(terms);
    completeQuantities(terms);
    completeCalendar(terms);
    if (isFunded(given)) {
      checkFunding(terms.build());
    }
    if (given.getAllocation() == Allocation.ALLOCATION_UNSPECIFIED) {
      terms.setAllocation(Allocation.ALLOCATION_PRICE_TIME);
    }
    AccountLimits limits = checked(given.getAccountLimits());
    return limits.equals(AccountLimits.getDefaultInstance())
        ? terms.clearAccountLimits().build()
        : terms.setAccountLimits(limits).build();
  }

  /**
   * Returns the limits with no unknown field.
   *
   * @throws IllegalArgumentException naming a bad limit
   */
  public static AccountLimits checked(AccountLimits limits) {
    require(limits.getMaxOpenOrders() >= 0, "max_open_orders must be at most 2147483647");
    require(limits.getMaxPosition() >= 0, "max_position must not be negative");
    return AccountLimits.newBuilder()
        .setMaxOpenOrders(limits.getMaxOpenOrders())
        .setMaxPosition(limits.getMaxPosition())
        .build();
  }

  /**
   * Returns the rates with no unknown field.
   *
   * @throws IllegalArgumentException naming a bad rate
   */
  public static FeeRates checked(FeeRates rates) {
    require(isFee(rates.getMakerFeePpm()), "maker_fee_ppm must be from -1000000 to 1000000");
    require(isFee(rates.getTakerFeePpm()), "taker_fee_ppm must be from -1000000 to 1000000");
    return feeRates(rates.getMakerFeePpm(), rates.getTakerFeePpm());
  }

  /**
   * Returns the asset with no unknown field.
   *
   * @throws IllegalArgumentException naming a bad term
   */
  public static Asset checked(Asset asset) {
    require(Names.isAsset(asset.getCode()), Names.ASSET_RULE);
    require(isScale(asset.getScale()), "an asset's scale must be from 0 to 18");
    return Asset.newBuilder().setCode(asset.getCode()).setScale(asset.getScale()).build();
  }

  /** Returns whether the instrument names an asset. Valid terms name both or neither. */
  public static boolean isFunded(Instrument terms) {
    return !terms.getBase().isEmpty() || !terms.getQuote().isEmpty();
  }

  public static FeeRates feeRates(Instrument terms) {
    return feeRates(terms.getMakerFeePpm(), terms.getTakerFeePpm());
  }

  /**
   * Returns whether a trade between a maker and a taker with these rates would cost the venue
   * money. Both sides of an auction trade are takers.
   */
  public static boolean costsVenue(int makerPpm, int takerPpm) {
    return takerPpm < 0 || makerPpm + takerPpm < 0;
  }

  private static FeeRates feeRates(int makerPpm, int takerPpm) {
    return FeeRates.newBuilder().setMakerFeePpm(makerPpm).setTakerFeePpm(takerPpm).build();
  }

  private static void checkFunding(Instrument terms) {
    require(
        !terms.getBase().isEmpty() && !terms.getQuote().isEmpty(),
        "a funded instrument needs both a base and a quote");
    require(Names.isAsset(terms.getBase()) && Names.isAsset(terms.getQuote()), Names.ASSET_RULE);
    require(!terms.getBase().equals(terms.getQuote()), "base and quote must be different assets");
    require(terms.getMinPrice() > 0, "min_price must be positive in a funded instrument");
    require(
        terms.getPriceScale() + terms.getQuantityScale() <= Amounts.PLACES,
        "a funded instrument has at most 18 decimal places in price and quantity together");
    require(
        !costsVenue(terms.getMakerFeePpm(), terms.getTakerFeePpm()),
        "a trade would cost the venue money: taker_fee_ppm must not be negative, nor less than"
            + " the maker's rebate");
  }

  /**
   * Reads HH:MM or HH:MM:SS as seconds since midnight.
   *
   * @throws IllegalArgumentException if it is neither
   */
  public static int secondOfDay(String time) {
    Matcher parts = TIME_OF_DAY.matcher(time);
    require(parts.matches(), "daily_close and the schedule's times must be HH:MM or HH:MM:SS");
    int seconds = parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3));
    return Integer.parseInt(parts.group(1)) * 3600
        + Integer.parseInt(parts.group(2)) * 60
        + seconds;
  }

  private static void completePrices(Instrument.Builder terms) {
    require(terms.getTick() >= 0, "tick must not be negative");
    long tick = Math.max(1, terms.getTick());
    terms.setTick(tick);
    if (!terms.hasMinPrice()) {
      terms.setMinPrice(tick);
    }
    if (!terms.hasMaxPrice()) {
      terms.setMaxPrice(Math.min(DEFAULT_MAX_TICKS, Long.MAX_VALUE / tick) * tick);
    }
    require(terms.getMinPrice() != Long.MIN_VALUE, "min_price is too low");
    require(terms.getMinPrice() <= terms.getMaxPrice(), "min_price must not be above max_price");
    require(terms.getPriceBand() >= 0, "price_band must not be negative");
    if (terms.hasReferencePrice()) {
      long reference = terms.getReferencePrice();
      require(reference % tick == 0, "reference_price must be a multiple of the tick");
      require(
          reference >= terms.getMinPrice() && reference <= terms.getMaxPrice(),
          "reference_price must be between min_price and max_price");
    }
  }

  private static void completeQuantities(Instrument.Builder terms) {
    require(terms.getLot() >= 0, "lot must not be negative");
    terms.setLot(Math.max(1, terms.getLot()));
    require(terms.getMinQuantity() >= 0, "min_quantity must not be negative");
    if (terms.getMinQuantity() == 0) {
      terms.setMinQuantity(terms.getLot());
    }
    require(
        terms.getMaxQuantity() == 0 || terms.getMaxQuantity() >= terms.getMinQuantity(),
        "max_quantity must be 0, for no limit, or at least min_quantity");
    require(terms.getMaxNotional() >= 0, "max_notional must not be negative");
  }

  private static void completeCalendar(Instrument.Builder terms) {
    if (terms.getTimeZone().isEmpty()) {
      terms.setTimeZone("UTC");
    }
    require(ZONE.matcher(terms.getTimeZone()).matches(), "time_zone is not the name of a zone");
    if (terms.getDailyClose().isEmpty()) {
      terms.setDailyClose("15:59");
    }
    secondOfDay(terms.getDailyClose());
    require(terms.getScheduleCount() <= MAX_SCHEDULE, "a schedule has at most 16 entries");
    Set<Integer> times = new HashSet<>();
    for (int i = 0; i < terms.getScheduleCount(); i++) {
      ScheduledPhase entry = terms.getSchedule(i);
      Phase phase = entry.getPhase();
      require(times.add(secondOfDay(entry.getAt())), "the schedule has two entries at one time");
      require(
          phase != Phase.PHASE_UNSPECIFIED && phase != Phase.UNRECOGNIZED,
          "each entry of the schedule needs a phase");
      terms.setSchedule(i, ScheduledPhase.newBuilder().setAt(entry.getAt()).setPhase(phase));
    }
  }

  private static boolean isScale(int scale) {
    return scale >= 0 && scale <= MAX_SCALE;
  }

  private static boolean isFee(int ppm) {
    return ppm >= -MAX_FEE_PPM && ppm <= MAX_FEE_PPM;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}

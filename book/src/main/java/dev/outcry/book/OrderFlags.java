package dev.outcry.book;

/** Packs an order's side and options into one int, so that a plain order is told by one test. */
final class OrderFlags {
  static final int SELL = 1;
  static final int MARKET = 1 << 1;
  static final int POST_ONLY = 1 << 2;
  static final int ICEBERG = 1 << 3;
  static final int WAITING = 1 << 4;
  static final int EXPIRES = 1 << 5;
  static final int ENDED = 1 << 12;

  /** It ends within the command that placed it, so nothing can ever look it up. */
  static final int PASSING = 1 << 13;

  /** The traits whose values are kept in {@link OrderExtension}. */
  static final int EXTRAS = ICEBERG | WAITING | EXPIRES;

  private static final int TIME_SHIFT = 6;
  private static final int PREVENTION_SHIFT = 9;
  private static final int FIELD = 7;
  private static final Side[] SIDES = Side.values();
  private static final TimeInForce[] TIMES = TimeInForce.values();
  private static final SelfTradePrevention[] PREVENTIONS = SelfTradePrevention.values();

  private OrderFlags() {}

  static boolean has(int traits, int anyOf) {
    return (traits & anyOf) != 0;
  }

  /** Returns the side's ordinal, which indexes whatever is kept for each side. */
  static int sideIndex(int traits) {
    return traits & SELL;
  }

  static Side side(int traits) {
    return SIDES[sideIndex(traits)];
  }

  /** Returns 1 for a buy and -1 for a sell. */
  static int direction(int traits) {
    return 1 - 2 * sideIndex(traits);
  }

  static TimeInForce timeInForce(int traits) {
    return TIMES[traits >> TIME_SHIFT & FIELD];
  }

  static SelfTradePrevention prevention(int traits) {
    return PREVENTIONS[traits >> PREVENTION_SHIFT & FIELD];
  }

  static boolean preventsSelfTrade(int traits) {
    return has(traits, FIELD << PREVENTION_SHIFT);
  }

  /** Returns whether this is a limit order whose rest stays in the book. */
  static boolean canRest(int traits) {
    return !has(traits, MARKET) && !is(traits, TimeInForce.IOC) && !is(traits, TimeInForce.FOK);
  }

  @SuppressWarnings("EnumOrdinal")
  static boolean is(int traits, TimeInForce time) {
    return (traits >> TIME_SHIFT & FIELD) == time.ordinal();
  }

  static int with(int traits, int trait, boolean present) {
    return present ? traits | trait : traits & ~trait;
  }

  static int with(int traits, Side side) {
    return (traits & ~SELL) | side.index();
  }

  @SuppressWarnings("EnumOrdinal")
  static int with(int traits, TimeInForce time) {
    return (traits & ~(FIELD << TIME_SHIFT)) | time.ordinal() << TIME_SHIFT;
  }

  @SuppressWarnings("EnumOrdinal")
  static int with(int traits, SelfTradePrevention mode) {
    return (traits & ~(FIELD << PREVENTION_SHIFT)) | mode.ordinal() << PREVENTION_SHIFT;
  }
}

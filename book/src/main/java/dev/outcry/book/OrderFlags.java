package dev.outcry.book;

/** Packs an order's side and options into one int, so that one test recognises a plain order. */
final class OrderFlags {
  static final int SELL = 1;
  static final int MARKET = 1 << 1;
  static final int POST_ONLY = 1 << 2;
  static final int ICEBERG = 1 << 3;
  static final int WAITING = 1 << 4;
  static final int EXPIRES = 1 << 5;
  static final int ENDED = 1 << 12;

  /** The order cannot outlive the command that places it, so it is never indexed. */
  static final int TRANSIENT = 1 << 13;

  /** The flags of orders that need an {@link OrderExtension}. */
  static final int EXTENDED = ICEBERG | WAITING | EXPIRES;

  private static final int TIME_SHIFT = 6;
  private static final int PREVENTION_SHIFT = 9;
  private static final int FEE_TIER_SHIFT = 14;
  private static final int FIELD = 7;
  private static final Side[] SIDES = Side.values();
  private static final TimeInForce[] TIMES = TimeInForce.values();
  private static final SelfTradePrevention[] PREVENTIONS = SelfTradePrevention.values();

  private OrderFlags() {}

  static boolean has(int flags, int anyOf) {
    return (flags & anyOf) != 0;
  }

  /** Returns the side's ordinal, which indexes whatever is kept for each side. */
  static int sideIndex(int flags) {
    return flags & SELL;
  }

  static Side side(int flags) {
    return SIDES[sideIndex(flags)];
  }

  /** Returns 1 for a buy and -1 for a sell. */
  static int direction(int flags) {
    return 1 - 2 * sideIndex(flags);
  }

  static TimeInForce timeInForce(int flags) {
    return TIMES[flags >> TIME_SHIFT & FIELD];
  }

  static SelfTradePrevention prevention(int flags) {
    return PREVENTIONS[flags >> PREVENTION_SHIFT & FIELD];
  }

  static int feeTier(int flags) {
    return flags >> FEE_TIER_SHIFT;
  }

  static int withFeeTier(int flags, int tier) {
    return (flags & ((1 << FEE_TIER_SHIFT) - 1)) | tier << FEE_TIER_SHIFT;
  }

  static int requireFeeTier(int tier) {
    if (tier < 0 || tier >= OrderBook.MAX_FEE_TIERS) {
      throw new IllegalArgumentException("fee tier " + tier + " is out of range");
    }
    return tier;
  }

  static boolean preventsSelfTrade(int flags) {
    return has(flags, FIELD << PREVENTION_SHIFT);
  }

  /** Returns whether this is a limit order whose unfilled remainder stays in the book. */
  static boolean canRest(int flags) {
    return !has(flags, MARKET) && !is(flags, TimeInForce.IOC) && !is(flags, TimeInForce.FOK);
  }

  @SuppressWarnings("EnumOrdinal")
  static boolean is(int flags, TimeInForce time) {
    return (flags >> TIME_SHIFT & FIELD) == time.ordinal();
  }

  static int with(int flags, int flag, boolean present) {
    return present ? flags | flag : flags & ~flag;
  }

  static int with(int flags, Side side) {
    return (flags & ~SELL) | side.index();
  }

  @SuppressWarnings("EnumOrdinal")
  static int with(int flags, TimeInForce time) {
    return (flags & ~(FIELD << TIME_SHIFT)) | time.ordinal() << TIME_SHIFT;
  }

  @SuppressWarnings("EnumOrdinal")
  static int with(int flags, SelfTradePrevention mode) {
    return (flags & ~(FIELD << PREVENTION_SHIFT)) | mode.ordinal() << PREVENTION_SHIFT;
  }
}

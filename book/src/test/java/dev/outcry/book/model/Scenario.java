package dev.outcry.book.model;

import static dev.outcry.book.OrderBook.NONE;

import dev.outcry.book.Allocation;
import dev.outcry.book.BookRules;
import dev.outcry.book.Side;
import java.util.Random;

/** The kinds of market that the random flow visits. Each draws its own prices and quantities. */
enum Scenario {
  /** A few prices and small sizes, so that every feature meets every other. */
  TIGHT(400),
  /** Prices on both sides of zero. */
  NEGATIVE(400),
  /** Bands, size limits and account limits that bite, and change while orders are live. */
  LIMITED(400),
  /** Prices that differ widely, under a largest notional that many orders come near. */
  CAPPED(400),
  /**
   * Short runs that start in an auction, with equal sizes, so that the price needs its tie-breaks.
   */
  CALL(25),
  /** Prices at both ends of the 64-bit range. */
  HUGE_PRICES(200),
  /** Quantities whose sums and products pass 64 bits. */
  HUGE_QUANTITIES(200),
  /** Hundreds of levels, near each other and far apart. */
  SCATTERED(600),
  /** Hundreds of orders at the same few prices. */
  DEEP(600);

  final int commands;

  Scenario(int commands) {
    this.commands = commands;
  }

  /** Whether orders mostly rest and stay, so that the book grows. */
  boolean grows() {
    return this == SCATTERED || this == DEEP;
  }

  BookRules rules(Random random, long tick, long lot) {
    long maxPrice = Long.MAX_VALUE / tick * tick;
    long maxQuantity = Long.MAX_VALUE / lot * lot;
    Allocation allocation = random.nextInt(3) == 0 ? Allocation.PRO_RATA : Allocation.PRICE_TIME;
    long reference = random.nextBoolean() ? NONE : price(random, Side.BUY, tick);
    if (this == LIMITED) {
      return new BookRules(
          tick,
          lot,
          tick * random.nextInt(90, 97),
          tick * random.nextInt(104, 110),
          lot * random.nextInt(1, 4),
          lot * random.nextInt(15, 60),
          tick * lot * random.nextInt(1_500, 6_000),
          reference == NONE ? NONE : 100 * tick,
          random.nextLong(5 * tick),
          allocation,
          random.nextInt(4, 40));
    }
    long band = this == HUGE_PRICES && random.nextBoolean() ? random.nextLong(Long.MAX_VALUE) : 0;
    long minPrice = this == TIGHT || this == DEEP ? tick : -maxPrice;
    return new BookRules(
        tick,
        lot,
        minPrice,
        maxPrice,
        lot,
        maxQuantity,
        this == CAPPED ? tick * lot * random.nextInt(40, 160) : Long.MAX_VALUE,
        reference,
        band,
        allocation,
        10_000);
  }

  long price(Random random, Side side, long tick) {
    int away = side == Side.BUY ? -1 : 1;
    return tick
        * switch (this) {
          case TIGHT, LIMITED -> 100 + away * random.nextInt(-3, 6);
          case NEGATIVE -> away * random.nextInt(-3, 6);
          case CAPPED -> 2 + 3 * away * random.nextInt(-2, 8);
          case CALL -> 3 * random.nextInt(-3, 4);
          case HUGE_PRICES ->
              (random.nextBoolean() ? 1 : -1)
                  * (Long.MAX_VALUE / tick / (random.nextInt(4) == 0 ? 3 : 1) - random.nextInt(4));
          case HUGE_QUANTITIES -> random.nextInt(-1, 3);
          case SCATTERED ->
              (random.nextInt(25) == 0 ? -away : away)
                  * random.nextLong(1L << random.nextInt(4, 44));
          case DEEP -> 100 + away * (random.nextInt(12) == 0 ? -1 : 1);
        };
  }

  long quantity(Random random, long lot) {
    return lot
        * switch (this) {
          case CALL -> 5 * random.nextInt(1, 3);
          case HUGE_PRICES -> random.nextInt(5) == 0 ? random.nextInt(1, 5) : 1;
          case HUGE_QUANTITIES ->
              random.nextInt(4) == 0
                  ? random.nextInt(1, 4)
                  : Long.MAX_VALUE / lot / random.nextInt(1, 12) - random.nextInt(2);
          default -> random.nextInt(1, random.nextInt(6) == 0 ? 50 : 12);
        };
  }
}

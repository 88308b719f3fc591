package dev.outcry.bench.scaling;

import static dev.outcry.bench.scaling.CheckedBook.MAKER;
import static dev.outcry.bench.scaling.CheckedBook.PRICE;
import static dev.outcry.bench.scaling.CheckedBook.TRADER;

import dev.outcry.book.Side;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** Work that grows with the size. Each runs once. */
enum BulkCase {
  SCATTERED("orders on scattered prices", 1),
  ONE_PRICE("orders at one price", 1),
  CASCADE("cascade of stops", 10);

  private static final long PRICE_RANGE = 1_000_000_000_000L;

  final String title;

  /** Its size is the large book's divided by this. */
  final int divisor;

  BulkCase(String title, int divisor) {
    this.title = title;
    this.divisor = divisor;
  }

  /** Sets an empty target up, which is not timed, and returns the work, which is. */
  Runnable prepare(BulkTarget target, int size) {
    return switch (this) {
      case SCATTERED ->
          placeAndSweep(target, new SplittableRandom(size).longs(size, 1, PRICE_RANGE).toArray());
      case ONE_PRICE ->
          placeAndSweep(target, LongStream.generate(() -> PRICE).limit(size).toArray());
      case CASCADE -> cascade(target, size);
    };
  }

  private static Runnable placeAndSweep(BulkTarget target, long[] prices) {
    return () -> {
      for (long price : prices) {
        target.placeLimit(MAKER, Side.SELL, price, 1);
      }
      target.placeLimit(TRADER, Side.BUY, PRICE_RANGE, prices.length);
      target.expectEnded(prices.length + 1L);
    };
  }

  /** Each stop buys the next offer, and that trade triggers the next stop. */
  private static Runnable cascade(BulkTarget target, int size) {
    for (int i = 0; i <= size; i++) {
      target.placeLimit(MAKER, Side.SELL, PRICE + i, 1);
    }
    for (int i = 0; i < size; i++) {
      target.placeStop(TRADER, PRICE + i);
    }
    target.expectEnded(0);
    return () -> {
      target.placeLimit(TRADER, Side.BUY, PRICE, 1);
      target.expectEnded(2 * (size + 1L));
    };
  }
}

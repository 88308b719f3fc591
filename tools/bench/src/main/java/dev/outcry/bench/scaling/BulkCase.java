package dev.outcry.bench.scaling;

import static dev.outcry.bench.scaling.CheckedBook.CROWD;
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

  /** Sets an empty venue up, which is not timed, and returns the work, which is. */
  Runnable prepare(BulkTarget venue, int size) {
    return switch (this) {
      case SCATTERED ->
          placeAndSweep(venue, new SplittableRandom(size).longs(size, 1, PRICE_RANGE).toArray());
      case ONE_PRICE ->
          placeAndSweep(venue, LongStream.generate(() -> PRICE).limit(size).toArray());
      case CASCADE -> cascade(venue, size);
    };
  }

  private static Runnable placeAndSweep(BulkTarget venue, long[] prices) {
    return () -> {
      for (long price : prices) {
        venue.placeLimit(CROWD, Side.SELL, price, 1);
      }
      venue.placeLimit(TRADER, Side.BUY, PRICE_RANGE, prices.length);
      venue.expectEnded(prices.length + 1L);
    };
  }

  /** Each stop buys the next offer, and that trade triggers the next stop. */
  private static Runnable cascade(BulkTarget venue, int size) {
    for (int i = 0; i <= size; i++) {
      venue.placeLimit(CROWD, Side.SELL, PRICE + i, 1);
    }
    for (int i = 0; i < size; i++) {
      venue.placeStop(TRADER, PRICE + i);
    }
    venue.expectEnded(0);
    return () -> {
      venue.placeLimit(TRADER, Side.BUY, PRICE, 1);
      venue.expectEnded(2 * (size + 1L));
    };
  }
}

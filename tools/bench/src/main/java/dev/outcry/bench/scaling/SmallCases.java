package dev.outcry.bench.scaling;

import static dev.outcry.bench.scaling.CheckedBook.CROWD;
import static dev.outcry.bench.scaling.CheckedBook.PRICE;
import static dev.outcry.bench.scaling.CheckedBook.TRADER;

import dev.outcry.book.Phase;
import dev.outcry.book.SelfTradePrevention;
import dev.outcry.book.Side;
import dev.outcry.book.TimeInForce;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;

/** Work on a few orders, whatever the size. Each leaves the book as it was, to be repeated. */
final class SmallCases {
  static final List<ScalingCase> ALL =
      List.of(
          new ScalingCase("expire one order", SmallCases::expire),
          new ScalingCase("close with one DAY order", SmallCases::close),
          new ScalingCase("trigger one stop", SmallCases::trigger),
          new ScalingCase(
              "mass cancel of a small account", (market, size) -> massCancel(market, size, TRADER)),
          new ScalingCase(
              "mass cancel of a big account's small side",
              (market, size) -> massCancel(market, size, CROWD)),
          new ScalingCase("unfillable FOK, deep level", (market, size) -> fok(market, size, 0)),
          new ScalingCase("unfillable FOK, many levels", (market, size) -> fok(market, size, 1)),
          new ScalingCase(
              "FOK killed by its own order, deep level",
              (market, size) -> ownFok(market, size, SelfTradePrevention.CANCEL_INCOMING)),
          new ScalingCase(
              "FOK short without its own order, deep level",
              (market, size) -> ownFok(market, size, SelfTradePrevention.CANCEL_RESTING)),
          new ScalingCase("best price and volume, deep level", SmallCases::volume),
          new ScalingCase("place in the queue, deep level", SmallCases::placeInQueue),
          new ScalingCase("page from the middle of a deep level", SmallCases::page));

  private SmallCases() {}

  private static Runnable expire(CheckedBook market, int size) {
    for (int i = 0; i < size; i++) {
      market.place(
          market
              .limit(CROWD, Side.SELL, PRICE, 1)
              .timeInForce(TimeInForce.GTD)
              .expireAt(Long.MAX_VALUE / 2 + i));
    }
    long[] now = {0};
    return () -> {
      market.place(
          market.limit(TRADER, Side.BUY, 1, 1).timeInForce(TimeInForce.GTD).expireAt(++now[0]));
      market.book.advanceTo(now[0]);
      market.expectEnded(1);
    };
  }

  private static Runnable close(CheckedBook market, int size) {
    for (int i = 0; i < size; i++) {
      market.place(
          market.limit(CROWD, Side.SELL, PRICE + i, 1).timeInForce(TimeInForce.GTD).expireAt(1));
    }
    return () -> {
      market.place(market.limit(TRADER, Side.BUY, 1, 1).timeInForce(TimeInForce.DAY).expireAt(2));
      market.book.setPhase(Phase.CLOSE);
      market.book.setPhase(Phase.OPEN);
      market.expectEnded(1);
    };
  }

  private static Runnable trigger(CheckedBook market, int size) {
    for (int i = 0; i < size; i++) {
      market.place(market.stop(CROWD, PRICE + i));
    }
    return () -> {
      trade(market, 1);
      market.place(market.stop(TRADER, 2));
      trade(market, 2);
      market.expectEnded(5);
    };
  }

  private static void trade(CheckedBook market, long price) {
    market.place(market.limit(CROWD, Side.SELL, price, 1));
    market.place(market.limit(TRADER, Side.BUY, price, 1));
  }

  private static Runnable massCancel(CheckedBook market, int size, int account) {
    market.offer(size, 1);
    return () -> {
      market.place(market.limit(account, Side.BUY, 1, 1));
      market.place(market.limit(account, Side.BUY, 2, 1));
      market.book.cancelAll(account, account == CROWD ? Side.BUY : null);
      market.expectEnded(2);
    };
  }

  /** The last offer is past the limit, so the side's total does not settle the matter. */
  private static Runnable fok(CheckedBook market, int size, long step) {
    market.offer(size, step);
    market.place(market.limit(CROWD, Side.SELL, PRICE + size + 1, 1));
    return killed(market, size, SelfTradePrevention.NONE);
  }

  private static Runnable ownFok(CheckedBook market, int size, SelfTradePrevention mode) {
    market.offer(size, 0);
    market.place(market.limit(TRADER, Side.SELL, PRICE, 1));
    return killed(market, size, mode);
  }

  private static Runnable killed(CheckedBook market, int size, SelfTradePrevention mode) {
    return () -> {
      market.place(
          market
              .limit(TRADER, Side.BUY, PRICE + size, size + 1L)
              .timeInForce(TimeInForce.FOK)
              .selfTradePrevention(mode));
      market.expectEnded(1);
    };
  }

  private static Runnable volume(CheckedBook market, int size) {
    market.offer(size, 0);
    return () ->
        CheckedBook.expect(
            size, market.book.quantityAt(Side.SELL, market.book.bestPrice(Side.SELL)));
  }

  private static Runnable placeInQueue(CheckedBook market, int size) {
    market.offer(size, 0);
    var random = new SplittableRandom(size);
    return () -> {
      int id = size / 2 + random.nextInt(size / 100);
      CheckedBook.expect(
          id - 1, Objects.requireNonNull(market.book.placeInQueue(CROWD, id)).ordersAhead());
    };
  }

  private static Runnable page(CheckedBook market, int size) {
    market.offer(size, 0);
    long id = size / 2;
    long entry = Objects.requireNonNull(market.book.find(CROWD, id)).entry();
    return () -> {
      long[] last = {0};
      market.book.resting(
          Side.SELL,
          PRICE,
          entry,
          CROWD,
          id,
          order -> {
            last[0] = order.id();
            return last[0] < id + 10;
          });
      CheckedBook.expect(id + 10, last[0]);
    };
  }
}

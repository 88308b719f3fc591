package dev.outcry.bench.scaling;

import static dev.outcry.bench.scaling.CheckedBook.MAKER;
import static dev.outcry.bench.scaling.CheckedBook.PRICE;
import static dev.outcry.bench.scaling.CheckedBook.TRADER;

import dev.outcry.book.Phase;
import dev.outcry.book.SelfTradePrevention;
import dev.outcry.book.Side;
import dev.outcry.book.TimeInForce;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BiFunction;

/** Work on a few orders, whatever the size. Each leaves the book as it was, to be repeated. */
final class SmallCases {
  /** The setup fills an empty book to a size, untimed, and returns the work to time. */
  record Case(String name, BiFunction<CheckedBook, Integer, Runnable> setup) {}

  static final List<Case> ALL =
      List.of(
          new Case("expire one order", SmallCases::expire),
          new Case("close with one DAY order", SmallCases::close),
          new Case("trigger one stop", SmallCases::trigger),
          new Case(
              "mass cancel of a small account",
              (checked, size) -> massCancel(checked, size, TRADER)),
          new Case(
              "mass cancel of a big account's small side",
              (checked, size) -> massCancel(checked, size, MAKER)),
          new Case("unfillable FOK, deep level", (checked, size) -> fok(checked, size, 0)),
          new Case("unfillable FOK, many levels", (checked, size) -> fok(checked, size, 1)),
          new Case(
              "FOK killed by its own order, deep level",
              (checked, size) -> ownFok(checked, size, SelfTradePrevention.CANCEL_INCOMING)),
          new Case(
              "FOK short without its own order, deep level",
              (checked, size) -> ownFok(checked, size, SelfTradePrevention.CANCEL_RESTING)),
          new Case("best price and volume, deep level", SmallCases::volume),
          new Case("place in the queue, deep level", SmallCases::placeInQueue),
          new Case("page from the middle of a deep level", SmallCases::page));

  private SmallCases() {}

  private static Runnable expire(CheckedBook checked, int size) {
    for (int i = 0; i < size; i++) {
      checked.place(
          checked
              .limit(MAKER, Side.SELL, PRICE, 1)
              .timeInForce(TimeInForce.GTD)
              .expireAt(Long.MAX_VALUE / 2 + i));
    }
    long[] now = {0};
    return () -> {
      checked.place(
          checked.limit(TRADER, Side.BUY, 1, 1).timeInForce(TimeInForce.GTD).expireAt(++now[0]));
      checked.book.advanceTo(now[0]);
      checked.expectEnded(1);
    };
  }

  private static Runnable close(CheckedBook checked, int size) {
    for (int i = 0; i < size; i++) {
      checked.place(
          checked.limit(MAKER, Side.SELL, PRICE + i, 1).timeInForce(TimeInForce.GTD).expireAt(1));
    }
    return () -> {
      checked.place(checked.limit(TRADER, Side.BUY, 1, 1).timeInForce(TimeInForce.DAY).expireAt(2));
      checked.book.setPhase(Phase.CLOSE);
      checked.book.setPhase(Phase.OPEN);
      checked.expectEnded(1);
    };
  }

  private static Runnable trigger(CheckedBook checked, int size) {
    for (int i = 0; i < size; i++) {
      checked.place(checked.stop(MAKER, PRICE + i));
    }
    return () -> {
      trade(checked, 1);
      checked.place(checked.stop(TRADER, 2));
      trade(checked, 2);
      checked.expectEnded(5);
    };
  }

  private static void trade(CheckedBook checked, long price) {
    checked.place(checked.limit(MAKER, Side.SELL, price, 1));
    checked.place(checked.limit(TRADER, Side.BUY, price, 1));
  }

  private static Runnable massCancel(CheckedBook checked, int size, int account) {
    checked.offer(size, 1);
    return () -> {
      checked.place(checked.limit(account, Side.BUY, 1, 1));
      checked.place(checked.limit(account, Side.BUY, 2, 1));
      checked.book.cancelAll(account, account == MAKER ? Side.BUY : null);
      checked.expectEnded(2);
    };
  }

  /** The last offer is past the limit, so the side's total does not settle the matter. */
  private static Runnable fok(CheckedBook checked, int size, long step) {
    checked.offer(size, step);
    checked.place(checked.limit(MAKER, Side.SELL, PRICE + size + 1, 1));
    return killed(checked, size, SelfTradePrevention.NONE);
  }

  private static Runnable ownFok(CheckedBook checked, int size, SelfTradePrevention mode) {
    checked.offer(size, 0);
    checked.place(checked.limit(TRADER, Side.SELL, PRICE, 1));
    return killed(checked, size, mode);
  }

  private static Runnable killed(CheckedBook checked, int size, SelfTradePrevention mode) {
    return () -> {
      checked.place(
          checked
              .limit(TRADER, Side.BUY, PRICE + size, size + 1L)
              .timeInForce(TimeInForce.FOK)
              .selfTradePrevention(mode));
      checked.expectEnded(1);
    };
  }

  private static Runnable volume(CheckedBook checked, int size) {
    checked.offer(size, 0);
    return () ->
        CheckedBook.expect(
            size, checked.book.quantityAt(Side.SELL, checked.book.bestPrice(Side.SELL)));
  }

  private static Runnable placeInQueue(CheckedBook checked, int size) {
    checked.offer(size, 0);
    var random = new SplittableRandom(size);
    return () -> {
      int id = size / 2 + random.nextInt(size / 100);
      CheckedBook.expect(
          id - 1, Objects.requireNonNull(checked.book.placeInQueue(MAKER, id)).ordersAhead());
    };
  }

  private static Runnable page(CheckedBook checked, int size) {
    checked.offer(size, 0);
    long id = size / 2;
    long entry = Objects.requireNonNull(checked.book.find(MAKER, id)).entry();
    return () -> {
      long[] last = {0};
      checked.book.resting(
          Side.SELL,
          PRICE,
          entry,
          MAKER,
          id,
          order -> {
            last[0] = order.id();
            return last[0] < id + 10;
          });
      CheckedBook.expect(id + 10, last[0]);
    };
  }
}

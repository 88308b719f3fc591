package dev.outcry.bench.scaling;

import dev.outcry.book.BookListener;
import dev.outcry.book.BookRules;
import dev.outcry.book.EndReason;
import dev.outcry.book.NewOrder;
import dev.outcry.book.Order;
import dev.outcry.book.OrderBook;
import dev.outcry.book.Side;
import dev.outcry.book.Verdict;

/** A book to set a case up in. It fails on anything unexpected, so a case cannot time a no-op. */
final class CheckedBook implements BookListener, BulkTarget {
  /** The account that holds the bulk of the book. */
  static final int MAKER = 0;

  /** The account that sends the commands under test. */
  static final int TRADER = 1;

  static final long PRICE = 1_000_000;

  final OrderBook book = new OrderBook(BookRules.of(1, 1), this);
  private final NewOrder order = new NewOrder();
  private long lastId;
  private long ended;

  /** The ids of orders count from 1. */
  NewOrder limit(int account, Side side, long price, long quantity) {
    return order.limit(account, ++lastId, side, price, quantity);
  }

  NewOrder stop(int account, long stopPrice) {
    return order.market(account, ++lastId, Side.BUY, 1).stopPrice(stopPrice);
  }

  void place(NewOrder terms) {
    Verdict verdict = book.place(terms);
    if (verdict != Verdict.ACCEPTED) {
      throw new IllegalStateException("an order was rejected: " + verdict);
    }
  }

  /** Has the maker offer one lot, {@code count} times, from {@link #PRICE} up by {@code step}. */
  void offer(int count, long step) {
    for (int i = 0; i < count; i++) {
      place(limit(MAKER, Side.SELL, PRICE + i * step, 1));
    }
  }

  @Override
  public void placeLimit(int account, Side side, long price, long quantity) {
    place(limit(account, side, price, quantity));
  }

  @Override
  public void placeStop(int account, long stopPrice) {
    place(stop(account, stopPrice));
  }

  @Override
  public void expectEnded(long count) {
    expect(count, ended);
    ended = 0;
  }

  static void expect(long expected, long actual) {
    if (expected != actual) {
      throw new IllegalStateException("expected " + expected + " and found " + actual);
    }
  }

  @Override
  public void ended(Order done, EndReason reason) {
    ended++;
  }
}

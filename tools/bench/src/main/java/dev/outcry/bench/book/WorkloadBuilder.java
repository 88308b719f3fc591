package dev.outcry.bench.book;

import static dev.outcry.book.OrderBook.NONE;

import dev.outcry.book.Order;
import dev.outcry.book.OrderBook;
import dev.outcry.book.OrderChange;
import dev.outcry.book.Side;
import dev.outcry.book.TimeInForce;
import dev.outcry.book.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * Translates commands into the operations that all three books have. It runs them on its own book,
 * so that no contender has to look up an order's old values while it is timed.
 *
 * <p>A change to an unknown order stays in, since every book must find that out. Other rejected
 * commands are left out, since the peers do not check for them. {@code NONE} keeps an old value.
 */
final class WorkloadBuilder {
  private final OrderBook book = OutcryContender.newBook(new EventDigest());
  private final OrderChange change = new OrderChange();
  private final Workload workload;
  private int leftOut;

  WorkloadBuilder(String name) {
    workload = new Workload(name);
  }

  Workload workload() {
    return workload;
  }

  int leftOut() {
    return leftOut;
  }

  void place(int account, long id, Side side, long price, long quantity, boolean rests) {
    if (keeps(
        book.place(
            account, id, side, price, quantity, rests ? TimeInForce.GTC : TimeInForce.IOC))) {
      workload.add(rests ? OpCode.GTC : OpCode.IOC, account, id, side == Side.BUY, price, quantity);
    }
  }

  /** A market order becomes an IOC that reaches every price in the book. */
  void placeMarket(int account, long id, Side side, long quantity) {
    place(account, id, side, side == Side.BUY ? highestAsk() : 1, quantity, false);
  }

  void cancel(int account, long id) {
    book.cancel(account, id);
    workload.add(OpCode.CANCEL, account, id, false, 0, 0);
  }

  void reduce(int account, long id, long by) {
    if (keeps(book.reduce(account, id, by))) {
      Order left = book.find(account, id);
      workload.add(OpCode.REDUCE, account, id, false, left == null ? 0 : left.open(), by);
    }
  }

  void replace(int account, long id, @Nullable Side side, long price, long quantity) {
    Order old = book.find(account, id);
    if (old == null) {
      workload.add(OpCode.REPLACE, account, id, side == Side.BUY, price, quantity);
      return;
    }
    Side newSide = side == null ? old.side() : side;
    long newPrice = price == NONE ? old.price() : price;
    long open = quantity == NONE ? old.open() : quantity;
    int action = newSide == old.side() && open == old.open() ? OpCode.MOVE : OpCode.REPLACE;
    if (keeps(book.replace(change.of(account, id).side(newSide).price(newPrice).quantity(open)))) {
      workload.add(action, account, id, newSide == Side.BUY, newPrice, open);
    }
  }

  /** An amend becomes the reduce or the replace that has the same effect. */
  void amend(int account, long id, long price, long total) {
    Order old = book.find(account, id);
    if (old == null) {
      cancel(account, id);
      return;
    }
    long open = total == NONE ? old.open() : total - old.filled();
    boolean samePrice = price == NONE || price == old.price();
    if (open <= 0 || (samePrice && open <= old.open())) {
      reduce(account, id, old.open() - open);
    } else {
      Side side = old.side();
      long newPrice = samePrice ? old.price() : price;
      int action = open == old.open() ? OpCode.MOVE : OpCode.REPLACE;
      if (keeps(book.amend(change.of(account, id).price(price).quantity(total)))) {
        workload.add(action, account, id, side == Side.BUY, newPrice, open);
      }
    }
  }

  private long highestAsk() {
    long[] highest = {1};
    book.levels(
        Side.SELL,
        (price, quantity, orders) -> {
          highest[0] = price;
          return true;
        });
    return highest[0];
  }

  private boolean keeps(Verdict verdict) {
    boolean keeps = verdict == Verdict.ACCEPTED || verdict == Verdict.UNKNOWN_ORDER;
    leftOut += keeps ? 0 : 1;
    return keeps;
  }
}

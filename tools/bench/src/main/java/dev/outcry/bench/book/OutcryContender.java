package dev.outcry.bench.book;

import dev.outcry.book.Aggressor;
import dev.outcry.book.BookListener;
import dev.outcry.book.BookRules;
import dev.outcry.book.EndReason;
import dev.outcry.book.Order;
import dev.outcry.book.OrderBook;
import dev.outcry.book.OrderChange;
import dev.outcry.book.Side;
import dev.outcry.book.TimeInForce;
import dev.outcry.book.Verdict;

/** Our book through its public API, with all of its events read, depth changes included. */
final class OutcryContender implements Contender {
  private static final Side[] SIDES = {Side.SELL, Side.BUY};

  @Override
  public String name() {
    return "outcry";
  }

  @Override
  public Runnable prepare(Workload workload, EventDigest digest) {
    var book = newBook(digest);
    var change = new OrderChange();
    return () -> {
      for (int i = 0; i < workload.size(); i++) {
        digest.answer(send(book, change, workload, i) == Verdict.ACCEPTED);
      }
    };
  }

  /** All books here share one listener class, as in a matcher, so the JIT can inline it. */
  static OrderBook newBook(EventDigest digest) {
    return new OrderBook(BookRules.of(1, 1), new Reader(digest));
  }

  private static Verdict send(OrderBook book, OrderChange change, Workload flow, int i) {
    int account = flow.account(i);
    long id = flow.id(i);
    Side side = flow.side(i, SIDES);
    int action = flow.action(i);
    return switch (action) {
      case OpCode.GTC, OpCode.IOC ->
          book.place(
              account,
              id,
              side,
              flow.price(i),
              flow.quantity(i),
              action == OpCode.GTC ? TimeInForce.GTC : TimeInForce.IOC);
      case OpCode.CANCEL -> book.cancel(account, id);
      case OpCode.REDUCE -> book.reduce(account, id, flow.quantity(i));
      case OpCode.REPLACE, OpCode.MOVE ->
          book.replace(
              change.of(account, id).side(side).price(flow.price(i)).quantity(flow.quantity(i)));
      default -> throw OpCode.unknown(flow.action(i));
    };
  }

  private record Reader(EventDigest digest) implements BookListener {
    @Override
    public void accepted(Order order) {
      digest.other(order.id());
    }

    @Override
    public void changed(Order order) {
      digest.other(order.id() + order.open());
    }

    @Override
    public void traded(Order buy, Order sell, long price, long quantity, Aggressor aggressor) {
      digest.trade(aggressor == Aggressor.BUY ? sell.id() : buy.id(), price, quantity);
    }

    @Override
    public void ended(Order order, EndReason reason) {
      digest.other(order.id() + order.filled());
    }

    @Override
    public void shown(
        long entry,
        Side side,
        long price,
        long before,
        long after,
        long levelQuantity,
        int levelOrders) {
      digest.other(price + levelQuantity);
    }
  }
}

package dev.outcry.bench.book;

import com.paritytrading.parity.match.OrderBook;
import com.paritytrading.parity.match.OrderBookListener;
import com.paritytrading.parity.match.Side;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/** Parity's book. It only enters and cancels, so an IOC or a replace is made of those. */
final class ParityContender implements Contender {
  private static final Side[] SIDES = {Side.SELL, Side.BUY};

  @Override
  public String name() {
    return "parity";
  }

  @Override
  public Runnable prepare(Workload workload, EventDigest digest) {
    var run = new Run(workload, digest);
    return () -> {
      for (int i = 0; i < workload.size(); i++) {
        run.send(i);
      }
    };
  }

  private static final class Run implements OrderBookListener {
    private final OrderBook book = new OrderBook(this);
    private final LongArrayList filled = new LongArrayList();
    private final Workload flow;
    private final EventDigest digest;
    private boolean added;
    private boolean cancelled;

    Run(Workload flow, EventDigest digest) {
      this.flow = flow;
      this.digest = digest;
    }

    void send(int i) {
      added = false;
      cancelled = false;
      switch (flow.action(i)) {
        case OpCode.GTC -> enter(i);
        case OpCode.IOC -> {
          enter(i);
          if (added) {
            book.cancel(flow.id(i), 0);
          }
        }
        case OpCode.CANCEL -> book.cancel(flow.id(i), 0);
        case OpCode.REDUCE -> book.cancel(flow.id(i), flow.quantityLeft(i));
        case OpCode.REPLACE, OpCode.MOVE -> {
          book.cancel(flow.id(i), 0);
          if (cancelled) {
            enter(i);
          }
        }
        default -> throw OpCode.unknown(flow.action(i));
      }
    }

    /**
     * Version 0.7.0 keeps a filled order in its index, where a late cancel of it can remove a newer
     * level at the same price. Cancelling it at once is safe.
     */
    private void enter(int i) {
      book.enter(flow.id(i), flow.side(i, SIDES), flow.price(i), flow.quantity(i));
      while (!filled.isEmpty()) {
        book.cancel(filled.popLong(), 0);
      }
    }

    @Override
    public void match(
        long restingId, long incomingId, Side side, long price, long quantity, long left) {
      digest.trade(restingId, price, quantity);
      if (left == 0) {
        filled.add(restingId);
      }
    }

    @Override
    public void add(long id, Side side, long price, long quantity) {
      added = true;
      digest.other(id + price + quantity);
    }

    @Override
    public void cancel(long id, long quantity, long left) {
      cancelled = true;
      digest.other(id + quantity);
    }
  }
}

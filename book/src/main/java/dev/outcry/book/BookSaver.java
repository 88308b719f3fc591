package dev.outcry.book;

import java.util.HashMap;
import java.util.Map;
import java.util.function.LongConsumer;

/**
 * A save that goes on between a book's commands. It writes exactly what {@link OrderBook#save}
 * would have written when it began.
 *
 * <p>It keeps a copy of whatever a command changes before it has been written. Once the copies
 * number a thirty-second of the book, each further change also takes the save some steps on, which
 * holds them to about a tenth of the book's size. A command may therefore write to the output too.
 */
public final class BookSaver {
  private static final int ITEMS_PER_FREE_IMAGE = 32;
  private static final int LEAST_FREE_IMAGES = 16;
  private static final int STEPS_PER_CHANGE = 64;

  private final LiveOrders orders;
  private final LongConsumer out;
  private final int accountBound;
  private final int freeImages;
  private final Map<Integer, AccountState> accountImages = new HashMap<>();
  private final OrderCursor byAccount;
  private final OrderCursor.ByPrice[] queues;
  private OrderCursor cursor;
  private int nextAccount;
  private int nextSide;
  private boolean ended;

  BookSaver(MarketState market, LiveOrders orders, LongConsumer out) {
    this.orders = orders;
    this.out = out;
    accountBound = orders.accounts.bound();
    freeImages = LEAST_FREE_IMAGES + orders.index.size() / ITEMS_PER_FREE_IMAGE;
    byAccount = new OrderCursor.ByAccount(orders.lastArrival);
    queues =
        new OrderCursor.ByPrice[] {
          new OrderCursor.ByPrice(orders.side(Side.BUY), orders.entries.last),
          new OrderCursor.ByPrice(orders.side(Side.SELL), orders.entries.last)
        };
    cursor = byAccount;
    BookSerializer.saveMarket(market, orders, out);
  }

  /**
   * Writes at most this many accounts and orders, and returns whether the save has ended. Each
   * resting order is written twice. A listener must not call this.
   */
  public boolean step(int items) {
    for (int left = items; left > 0 && !ended; left--) {
      if (cursor.isInRun()) {
        cursor.step(out);
      } else if (nextAccount < accountBound) {
        startAccount(nextAccount++);
      } else if (nextSide < queues.length) {
        startSide(nextSide++);
      } else {
        abandon();
      }
    }
    return ended;
  }

  /** Ends the save where it is, so that the book keeps nothing more for it. */
  public void abandon() {
    ended = true;
    if (orders.saver == this) {
      orders.saver = null;
      orders.side(Side.BUY).saving = null;
      orders.side(Side.SELL).saving = null;
    }
  }

  /** Has the book report its changes from now on. */
  void attach() {
    Invariant.check(orders.saver == null, "another save of the book is under way");
    orders.saver = this;
    orders.side(Side.BUY).saving = queues[0];
    orders.side(Side.SELL).saving = queues[1];
  }

  private void startAccount(int number) {
    AccountState live = orders.accounts.peek(number);
    AccountState image = accountImages.isEmpty() ? null : accountImages.remove(number);
    AccountState account = image == null ? live : image;
    if (!account.isBlank()) {
      BookSerializer.saveAccount(account, out);
      byAccount.start(live.oldest, account.orders);
    }
  }

  private void startSide(int index) {
    if (index == 0) {
      out.accept(BookSerializer.NO_MORE_ACCOUNTS);
    }
    queues[index].start(out);
    cursor = queues[index];
  }

  /** Must be called before an account's position, limits or number of orders changes. */
  void beforeChange(AccountState account) {
    int images =
        accountImages.size() + byAccount.images() + queues[0].images() + queues[1].images();
    if (images > freeImages) {
      step(STEPS_PER_CHANGE);
    }
    if (account.number >= nextAccount && account.number < accountBound) {
      accountImages.computeIfAbsent(account.number, number -> account.copyWithoutOrders());
    }
  }

  /** Must be called before an order's terms or open quantity change. */
  void beforeChange(LiveOrder order) {
    beforeChange(order.owner);
    byAccount.beforeChange(order);
  }

  /** Must be called just before an order leaves its account's list. */
  void beforeLeaving(LiveOrder order) {
    beforeChange(order.owner);
    byAccount.beforeLeaving(order);
  }
}

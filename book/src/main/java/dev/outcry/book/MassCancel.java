package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Cancels many orders, in order of arrival. Each method returns how many. */
final class MassCancel {
  private MassCancel() {}

  static int ofAccount(LiveOrders orders, AccountState account, @Nullable Side side) {
    int before = account.orders;
    LiveOrder order = side == null ? account.oldest : oldestOn(account, side);
    while (order != NIL && (side == null || account.open(side.index()) > 0)) {
      LiveOrder newer = order.newer;
      if (side == null || order.side() == side) {
        orders.end(order, EndReason.CANCELLED);
      }
      order = newer;
    }
    return before - account.orders;
  }

  static int ofEveryone(LiveOrders orders) {
    int before = orders.index.size();
    PriorityQueue<AccountState> byOldest =
        new PriorityQueue<>(Comparator.comparingLong(each -> each.oldest.arrival));
    for (int number = 0; number < orders.accounts.bound(); number++) {
      if (orders.accounts.peek(number).orders > 0) {
        byOldest.add(orders.accounts.peek(number));
      }
    }
    while (!byOldest.isEmpty()) {
      AccountState account = byOldest.remove();
      orders.end(account.oldest, EndReason.CANCELLED);
      if (account.orders > 0) {
        byOldest.add(account);
      }
    }
    return before;
  }

  /**
   * Finds the account's oldest order on a side, searching back from its newest. An order that this
   * skips is older than any later order on that side, so it is skipped only once.
   */
  private static LiveOrder oldestOn(AccountState account, Side side) {
    LiveOrder oldest = NIL;
    long unseen = account.open(side.index());
    for (LiveOrder order = account.newest; order != NIL && unseen > 0; order = order.older) {
      if (order.side() == side) {
        unseen -= order.open;
        oldest = order;
      }
    }
    return oldest;
  }
}

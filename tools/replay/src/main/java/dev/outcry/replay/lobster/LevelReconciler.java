package dev.outcry.replay.lobster;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Keeps the visible levels at the sizes that the order-book file gives. Messages cover only those
 * levels, so a level that comes back into view may hold stale orders and lack new ones.
 */
final class LevelReconciler {
  private final ShadowBook book;
  private VisibleLevels bids = VisibleLevels.unknown(true);
  private VisibleLevels asks = VisibleLevels.unknown(false);
  private long anonymousCount;

  LevelReconciler(ShadowBook book) {
    this.book = book;
  }

  void show(VisibleLevels newBids, VisibleLevels newAsks) {
    // Stale orders are removed first, or they could cross the other side's new ones.
    clear(newBids);
    clear(newAsks);
    fill(newBids, bids);
    fill(newAsks, asks);
    bids = newBids;
    asks = newAsks;
  }

  /** Adds an inferred order. At a visible level it can only replace anonymous volume. */
  void admit(VenueOrder order) {
    VisibleLevels view = order.bid ? bids : asks;
    if (view.covers(order.price)) {
      book.setAside(order);
      fit(order.bid, order.price, view.sizeAt(order.price));
    } else {
      book.enter(order);
    }
  }

  private void clear(VisibleLevels view) {
    for (long price : book.pricesTo(view.bid(), view.horizon())) {
      if (view.sizeAt(price) == 0) {
        book.queueAt(view.bid(), price).forEach(book::setAside);
      }
    }
  }

  private void fill(VisibleLevels view, VisibleLevels before) {
    view.sizes()
        .forEach(
            (price, size) -> {
              boolean returned = !before.covers(price);
              if (returned) {
                keepOnlyReferencedLater(view.bid(), price);
              }
              if (returned || book.sizeAt(view.bid(), price) != size) {
                fit(view.bid(), price, size);
              }
            });
  }

  private void keepOnlyReferencedLater(boolean bid, long price) {
    for (VenueOrder order : book.queueAt(bid, price)) {
      if (!order.isAnonymous() && order.open > order.later) {
        book.reduce(order, order.open - order.later);
      }
    }
  }

  /** Makes the level this size: the known orders that fit, then anonymous volume. */
  private void fit(boolean bid, long price, long size) {
    List<VenueOrder> queue = book.queueAt(bid, price);
    List<VenueOrder> wanted = new ArrayList<>(queue);
    wanted.removeIf(VenueOrder::isAnonymous);
    for (VenueOrder order : book.waitingAt(bid, price)) {
      int place = 0;
      while (place < wanted.size() && wanted.get(place).number < order.number) {
        place++;
      }
      wanted.add(place, order);
    }
    long rest = dropWhatDoesNotFit(wanted, size);

    int inPlace = 0;
    for (VenueOrder order : queue) {
      if (inPlace < wanted.size() && order.equals(wanted.get(inPlace))) {
        inPlace++;
      } else if (order.isAnonymous() && inPlace == wanted.size()) {
        long kept = Math.min(order.open, rest);
        book.reduce(order, order.open - kept);
        rest -= kept;
      } else {
        book.setAside(order);
      }
    }
    wanted.subList(inPlace, wanted.size()).forEach(book::enter);
    if (rest > 0) {
      book.enter(new VenueOrder(VenueOrder.Origin.ANONYMOUS, ++anonymousCount, bid, price, rest));
    }
  }

  /** Keeps the most certain orders that fit, and returns the size that is left over. */
  private static long dropWhatDoesNotFit(List<VenueOrder> orders, long size) {
    List<VenueOrder> surestFirst = new ArrayList<>(orders);
    surestFirst.sort(
        Comparator.<VenueOrder, VenueOrder.Origin>comparing(order -> order.origin)
            .thenComparing(order -> !order.resting));
    long rest = size;
    for (VenueOrder order : surestFirst) {
      if (order.open <= rest) {
        rest -= order.open;
      } else {
        orders.remove(order);
      }
    }
    return rest;
  }
}

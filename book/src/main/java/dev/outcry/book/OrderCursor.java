package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;

/**
 * Writes a sorted list of orders as it was when a save began, while commands change it.
 *
 * <p>The list is sorted by a group, and then by a serial number that is given out on joining the
 * list. So an order that has joined since is last in its group, and is skipped. An older one that
 * changes before the cursor has written it leaves a before-image, which is written in its place.
 */
abstract class OrderCursor {
  private record Key(long group, long serial) implements Comparable<Key> {
    @Override
    public int compareTo(Key other) {
      return group != other.group
          ? Long.compare(group, other.group)
          : Long.compare(serial, other.serial);
    }
  }

  private final long lastSerial;
  private final TreeMap<Key, long[]> images = new TreeMap<>();
  private LiveOrder next = NIL;
  private int left;
  private long writtenGroup = Long.MIN_VALUE;
  private long writtenSerial = Long.MIN_VALUE;

  OrderCursor(long lastSerial) {
    this.lastSerial = lastSerial;
  }

  abstract long group(LiveOrder order);

  abstract long serial(LiveOrder order);

  /** Returns the next order in the list, or NIL. */
  abstract LiveOrder after(LiveOrder order);

  /** Returns the first order of the next group, or NIL. */
  abstract LiveOrder afterGroup(LiveOrder order);

  abstract void write(LiveOrder order, LongConsumer out);

  /** Starts a run of so many orders, of which this is the first that is in the list now. */
  final void start(LiveOrder first, int count) {
    next = first;
    left = count;
  }

  final boolean isInRun() {
    return left > 0;
  }

  final int images() {
    return images.size();
  }

  /** Must be called before an order in the list changes. */
  final void beforeChange(LiveOrder order) {
    long group = group(order);
    long serial = serial(order);
    boolean unwritten = group != writtenGroup ? group > writtenGroup : serial > writtenSerial;
    if (serial <= lastSerial && unwritten) {
      images.computeIfAbsent(new Key(group, serial), key -> imageOf(order));
    }
  }

  /** Must be called just before an order is unlinked, with no step in between. */
  final void beforeLeaving(LiveOrder order) {
    beforeChange(order);
    if (next == order) {
      next = after(order);
    }
  }

  /** Writes the run's next order, or skips the newer orders of one group. */
  final void step(LongConsumer out) {
    LiveOrder live = next;
    if (live != NIL && serial(live) > lastSerial) {
      next = afterGroup(live);
      return;
    }
    int imageToLive = compareFirstImage(live);
    if (imageToLive <= 0) {
      Map.Entry<Key, long[]> image = images.pollFirstEntry();
      Arrays.stream(image.getValue()).forEach(out);
      wrote(image.getKey().group, image.getKey().serial);
    } else {
      Invariant.check(live != NIL, "a save has lost an order");
      write(live, out);
      wrote(group(live), serial(live));
    }
    if (imageToLive >= 0) {
      next = after(live);
    }
  }

  private int compareFirstImage(LiveOrder live) {
    if (images.isEmpty()) {
      return 1;
    }
    return live == NIL ? -1 : images.firstKey().compareTo(new Key(group(live), serial(live)));
  }

  private void wrote(long group, long serial) {
    writtenGroup = group;
    writtenSerial = serial;
    left--;
  }

  private long[] imageOf(LiveOrder order) {
    LongStream.Builder image = LongStream.builder();
    write(order, image);
    return image.build().toArray();
  }

  /** The accounts' orders, by account and arrival. Each account is a run. */
  static final class ByAccount extends OrderCursor {
    ByAccount(long lastArrival) {
      super(lastArrival);
    }

    @Override
    long group(LiveOrder order) {
      return order.account();
    }

    @Override
    long serial(LiveOrder order) {
      return order.arrival;
    }

    @Override
    LiveOrder after(LiveOrder order) {
      return order.newer;
    }

    @Override
    LiveOrder afterGroup(LiveOrder order) {
      return NIL;
    }

    @Override
    void write(LiveOrder order, LongConsumer out) {
      BookSerializer.saveOrder(order, out);
    }
  }

  /** One side's resting orders, by rank and entry. The side is one run. */
  static final class ByPrice extends OrderCursor {
    private final BookSide side;
    private final int orders;

    ByPrice(BookSide side, long lastEntry) {
      super(lastEntry);
      this.side = side;
      orders = side.orders();
    }

    void start(LongConsumer out) {
      out.accept(orders);
      start(side.best().first, orders);
    }

    @Override
    long group(LiveOrder order) {
      return side.rank(order.price());
    }

    @Override
    long serial(LiveOrder order) {
      return order.entry();
    }

    @Override
    LiveOrder after(LiveOrder order) {
      return side.after(order);
    }

    @Override
    LiveOrder afterGroup(LiveOrder order) {
      return side.next(order.level).first;
    }

    @Override
    void write(LiveOrder order, LongConsumer out) {
      BookSerializer.saveEntry(order, out);
    }
  }
}

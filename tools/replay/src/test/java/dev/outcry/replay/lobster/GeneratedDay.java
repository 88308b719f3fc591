package dev.outcry.replay.lobster;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A random market in strict price and time priority, recorded to some depth as LOBSTER would. */
final class GeneratedDay {
  private static final class Resting {
    long id;
    int side;
    long price;
    long size;
  }

  final List<String> messages = new ArrayList<>();
  final List<String> books = new ArrayList<>();
  int executions;

  private final List<Resting> orders = new ArrayList<>();
  private final Random random;
  private final int depth;
  private int step;

  /** The first steps go unrecorded, which leaves orders that are older than the file. */
  GeneratedDay(long seed, int depth) {
    this.depth = depth;
    random = new Random(seed);
    for (step = -200; step < 3_000; step++) {
      int choice = random.nextInt(100);
      if (choice < 50 || orders.isEmpty()) {
        add();
      } else if (choice < 85) {
        Resting order = orders.get(random.nextInt(orders.size()));
        long size = choice < 60 ? 1 + random.nextLong(order.size) : order.size;
        take(size < order.size ? 2 : 3, order, size);
      } else {
        sweep(random.nextBoolean() ? 1 : -1, 1 + random.nextInt(600));
      }
    }
  }

  private void add() {
    Resting order = new Resting();
    order.id = 1_000 + step;
    order.side = random.nextBoolean() ? 1 : -1;
    order.price = 9_000 - order.side * (random.nextLong(12) - 3);
    order.size = 50 * (1 + random.nextLong(4));
    if (side(-order.side).stream().allMatch(o -> (o.price - order.price) * order.side > 0)) {
      orders.add(order);
      log(1, order, order.size, inView(order));
    }
  }

  private void sweep(int side, long size) {
    long left = size;
    for (Resting order : side(side)) {
      long filled = Math.min(left, order.size);
      if (filled > 0) {
        take(4, order, filled);
        left -= filled;
      }
    }
  }

  private void take(int type, Resting order, long size) {
    boolean seen = inView(order);
    order.size -= size;
    orders.removeIf(o -> o.size == 0);
    log(type, order, size, seen);
  }

  private void log(int type, Resting order, long size, boolean seen) {
    if (seen && step >= 0) {
      executions += type == 4 ? 1 : 0;
      messages.add(
          "%s,%s,%s,%s,%s,%s"
              .formatted(34_200 + step, type, order.id, size, order.price, order.side));
      books.add(
          IntStream.range(0, depth)
              .mapToObj(index -> level(-1, index) + "," + level(1, index))
              .collect(Collectors.joining(",")));
    }
  }

  private String level(int side, int index) {
    List<Long> prices = prices(side);
    if (index >= prices.size()) {
      return -side * 9_999_999_999L + ",0";
    }
    long price = prices.get(index);
    return price + "," + orders.stream().filter(o -> o.price == price).mapToLong(o -> o.size).sum();
  }

  private boolean inView(Resting order) {
    return prices(order.side).indexOf(order.price) < depth;
  }

  private List<Long> prices(int side) {
    return side(side).stream().map(order -> order.price).distinct().toList();
  }

  private List<Resting> side(int side) {
    return orders.stream()
        .filter(order -> order.side == side)
        .sorted(Comparator.comparingLong(order -> -side * order.price))
        .toList();
  }
}

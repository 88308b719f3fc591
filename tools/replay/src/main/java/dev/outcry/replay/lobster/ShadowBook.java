package dev.outcry.replay.lobster;

import com.google.common.collect.Multimap;
import com.google.common.collect.MultimapBuilder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/**
 * A model of the exchange's book after the commands so far. Each change here also writes the
 * command that makes it. It is never crossed: an order that would trade waits outside the book,
 * provided that a later message refers to it.
 */
final class ShadowBook {
  private static final class Level {
    final Set<VenueOrder> queue = new LinkedHashSet<>();
    long size;
  }

  private record Place(boolean bid, long price) {
    Place(VenueOrder order) {
      this(order.bid, order.price);
    }
  }

  private final CommandWriter commands;
  private final NavigableMap<Long, Level> bids = new TreeMap<>(bestFirst(true));
  private final NavigableMap<Long, Level> asks = new TreeMap<>(bestFirst(false));
  private final Multimap<Place, VenueOrder> waiting =
      MultimapBuilder.linkedHashKeys().linkedHashSetValues().build();

  ShadowBook(CommandWriter commands) {
    this.commands = commands;
  }

  static Comparator<Long> bestFirst(boolean bid) {
    return bid ? Comparator.reverseOrder() : Comparator.naturalOrder();
  }

  /** The occupied prices, from the best to the given one. */
  List<Long> pricesTo(boolean bid, long price) {
    return List.copyOf(side(bid).headMap(price, true).keySet());
  }

  long sizeAt(boolean bid, long price) {
    Level level = side(bid).get(price);
    return level == null ? 0 : level.size;
  }

  List<VenueOrder> queueAt(boolean bid, long price) {
    Level level = side(bid).get(price);
    return level == null ? List.of() : List.copyOf(level.queue);
  }

  List<VenueOrder> waitingAt(boolean bid, long price) {
    return List.copyOf(waiting.get(new Place(bid, price)));
  }

  List<VenueOrder> waiting() {
    return List.copyOf(waiting.values());
  }

  /** The orders that trade before this resting one. */
  List<VenueOrder> aheadOf(VenueOrder order) {
    List<VenueOrder> ahead = new ArrayList<>();
    for (Level level : side(order.bid).values()) {
      for (VenueOrder other : level.queue) {
        if (other.equals(order)) {
          return ahead;
        }
        ahead.add(other);
      }
    }
    return ahead;
  }

  /** Puts the order last at its price, unless it would trade. */
  void enter(VenueOrder order) {
    NavigableMap<Long, Level> opposite = side(!order.bid);
    if (!opposite.headMap(order.price, true).isEmpty()) {
      setAside(order);
      return;
    }
    waiting.remove(new Place(order), order);
    Level level = side(order.bid).computeIfAbsent(order.price, price -> new Level());
    level.queue.add(order);
    level.size += order.open;
    order.resting = true;
    commands.place(order);
  }

  /** Takes the order out of the book. It waits outside if a later message refers to it. */
  void setAside(VenueOrder order) {
    long open = order.open;
    if (order.resting) {
      reduce(order, open);
      order.open = open;
    }
    if (order.later > 0) {
      waiting.put(new Place(order), order);
    } else {
      waiting.remove(new Place(order), order);
    }
  }

  /** Takes size off the order, which keeps its place. */
  void reduce(VenueOrder order, long size) {
    if (order.resting && size >= order.open) {
      commands.cancel(order);
    } else if (order.resting && size > 0) {
      commands.reduce(order, size);
    }
    deduct(order, Math.min(size, order.open));
  }

  /** Notes a loss of size that needs no command of its own. */
  void deduct(VenueOrder order, long size) {
    order.open -= size;
    if (order.resting) {
      Level level = Objects.requireNonNull(side(order.bid).get(order.price));
      level.size -= size;
      if (order.open == 0) {
        order.resting = false;
        level.queue.remove(order);
      }
      if (level.queue.isEmpty()) {
        side(order.bid).remove(order.price);
      }
    } else if (order.open == 0) {
      waiting.remove(new Place(order), order);
    }
  }

  private NavigableMap<Long, Level> side(boolean bid) {
    return bid ? bids : asks;
  }
}

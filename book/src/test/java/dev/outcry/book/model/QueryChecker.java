package dev.outcry.book.model;

import static dev.outcry.book.OrderBook.NONE;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.outcry.book.OrderBook;
import dev.outcry.book.QueuePlace;
import dev.outcry.book.Side;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Asks the real book every kind of question, and works the answer out from the reference. */
final class QueryChecker {
  private static final int PAGE = 3;

  private final OrderBook book;
  private final ReferenceState state;
  private final Random random;

  QueryChecker(OrderBook book, ReferenceState state, Random random) {
    this.book = book;
    this.state = state;
    this.random = random;
  }

  void compareAll() {
    assertEquals(state.phase, book.phase(), "phase");
    assertEquals(state.rules, book.rules(), "rules");
    assertEquals(state.live.size(), book.size(), "size");
    assertEquals(state.lastPrice, book.lastPrice(), "lastPrice");
    assertEquals(
        state.live.stream().mapToLong(o -> o.expireAt).filter(t -> t != NONE).min().orElse(NONE),
        book.nextExpiry(),
        "nextExpiry");
    assertEquals(new ReferenceAuction(state).indicative(), book.indicative(), "indicative");
    for (Side side : Side.values()) {
      compareSide(side);
    }
    for (int account : CommandGenerator.ACCOUNTS) {
      compareAccount(account);
    }
    if (!state.live.isEmpty()) {
      // One order's account with another's id mostly names no order.
      compareOrder(any(state.live).account, any(state.live).id);
      ReferenceOrder order = any(state.live);
      compareOrder(order.account, order.id);
      comparePages(order);
    }
  }

  private void compareSide(Side side) {
    List<ReferenceOrder> queue = state.queue(side);
    assertEquals(states(queue.stream()), VisitorResults.resting(book, side), "resting");
    assertEquals(queue.isEmpty() ? NONE : queue.get(0).price, book.bestPrice(side), "bestPrice");
    List<VisitorResults.Level> levels =
        queue.stream()
            .collect(Collectors.groupingBy(o -> o.price, LinkedHashMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(
                level ->
                    new VisitorResults.Level(
                        level.get(0).price, ReferenceState.shownIn(level), level.size()))
            .toList();
    assertEquals(levels, VisitorResults.levels(book, side), "levels");
    state.note(Feature.MANY_LEVELS, levels.size() >= 100);
    for (VisitorResults.Level level : levels) {
      assertEquals(level.quantity(), book.quantityAt(side, level.price()), "quantityAt");
    }
    long price = state.live.isEmpty() ? 0 : any(state.live).price + random.nextInt(2);
    assertEquals(
        ReferenceState.shownIn(state.level(side, price)),
        book.quantityAt(side, price),
        "quantityAt");
  }

  private void compareAccount(int account) {
    List<ReferenceOrder> orders = state.byArrival(o -> o.account == account);
    assertEquals(states(orders.stream()), VisitorResults.ordersOf(book, account), "ordersOf");
    assertEquals(orders.size(), book.openOrders(account), "openOrders");
    assertEquals(state.position(account), book.position(account), "position");
    for (Side side : Side.values()) {
      assertEquals(
          state.open(o -> o.account == account && o.side == side),
          book.openQuantity(account, side),
          "openQuantity");
    }
  }

  private void compareOrder(int account, long id) {
    ReferenceOrder order = state.find(account, id);
    assertEquals(
        Optional.ofNullable(order).map(OrderState::of),
        Optional.ofNullable(book.find(account, id)).map(OrderState::of),
        "find");
    QueuePlace place = null;
    if (order != null && !order.waiting()) {
      List<ReferenceOrder> level = state.level(order.side, order.price);
      List<ReferenceOrder> ahead = level.subList(0, level.indexOf(order));
      place = new QueuePlace(ahead.size(), ReferenceState.shownIn(ahead));
    }
    assertEquals(place, book.placeInQueue(account, id), "placeInQueue");
  }

  /** The page after an order is the same with no hint, the right hint and a wrong one. */
  private void comparePages(ReferenceOrder last) {
    ReferenceOrder hint = random.nextBoolean() ? last : any(state.live);
    long arrival = book.find(last.account, last.id).arrival();
    var own = pageAfter(last, state.byArrival(o -> o.account == last.account));
    assertEquals(
        own,
        VisitorResults.first(PAGE, v -> book.ordersOf(last.account, arrival, v)),
        "page of ordersOf");
    assertEquals(
        own,
        VisitorResults.first(PAGE, v -> book.ordersOf(last.account, arrival, hint.id, v)),
        "hinted page of ordersOf");
    if (!last.waiting()) {
      long entry = book.find(last.account, last.id).entry();
      var queue = pageAfter(last, state.queue(last.side));
      assertEquals(
          queue,
          VisitorResults.first(PAGE, v -> book.resting(last.side, last.price, entry, v)),
          "page of resting");
      assertEquals(
          queue,
          VisitorResults.first(
              PAGE, v -> book.resting(last.side, last.price, entry, hint.account, hint.id, v)),
          "hinted page of resting");
    }
  }

  private static List<OrderState> pageAfter(ReferenceOrder last, List<ReferenceOrder> orders) {
    return states(orders.stream().skip(orders.indexOf(last) + 1L).limit(PAGE));
  }

  private static List<OrderState> states(Stream<ReferenceOrder> orders) {
    return orders.map(OrderState::of).toList();
  }

  private ReferenceOrder any(List<ReferenceOrder> orders) {
    return orders.get(random.nextInt(orders.size()));
  }
}

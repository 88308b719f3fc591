package dev.outcry.replay.lobster;

import dev.outcry.replay.rows.RowAction;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;

/** Turns LOBSTER messages into the commands that make the exchange's book follow Nasdaq's. */
final class MessageTranslator {
  private final CommandWriter commands;
  private final ShadowBook book;
  private final LevelReconciler levels;
  private final Queue<VenueOrder> inferred;
  private final ExecutionScore score;

  /** The orders that a message still to come will name. */
  private final Map<Long, VenueOrder> named = new HashMap<>();

  MessageTranslator(CommandWriter commands, Queue<VenueOrder> inferredById, ExecutionScore score) {
    this.commands = commands;
    this.inferred = inferredById;
    this.score = score;
    book = new ShadowBook(commands);
    levels = new LevelReconciler(book);
  }

  /** Takes a row of the book file. */
  void show(VisibleLevels bids, VisibleLevels asks) {
    levels.show(bids, asks);
  }

  /** Takes one message, or the executions of one incoming order at one price. */
  void apply(List<MessageSpool.Entry> run) {
    LobsterMessage message = run.get(0).message();
    commands.begin(message);
    if (message.type() == LobsterMessage.HALT) {
      changePhase(message.price());
    } else if (message.touchesTheBook()) {
      run.forEach(entry -> admitUpTo(entry.message().id()));
      if (message.type() == LobsterMessage.ADD) {
        add(message, run.get(0).later());
      } else {
        inQueueOrder(run).forEach(this::change);
      }
    }
  }

  /** Sorts executions into queue order, which may differ from their order in the file. */
  private List<MessageSpool.Entry> inQueueOrder(List<MessageSpool.Entry> run) {
    if (run.size() == 1) {
      return run;
    }
    LobsterMessage first = run.get(0).message();
    Map<Long, Integer> places = new HashMap<>();
    for (VenueOrder order : book.queueAt(first.bid(), first.price())) {
      if (!order.isAnonymous()) {
        places.put(order.number, places.size());
      }
    }
    return run.stream()
        .sorted(Comparator.comparing(e -> places.getOrDefault(e.message().id(), Integer.MAX_VALUE)))
        .toList();
  }

  private void changePhase(long state) {
    commands.phase(state < 0 ? RowAction.HALT : state == 0 ? RowAction.AUCTION : RowAction.OPEN);
    if (commands.isTrading()) {
      book.waiting().stream().filter(order -> !order.resting).forEach(levels::admit);
    }
  }

  /** Ids rise with time, so an inferred order is added once the file's ids reach its own. */
  private void admitUpTo(long id) {
    while (!inferred.isEmpty() && inferred.element().number <= id) {
      VenueOrder order = inferred.remove();
      named.put(order.number, order);
      levels.admit(order);
    }
  }

  private void add(LobsterMessage message, long later) {
    VenueOrder order =
        new VenueOrder(
            VenueOrder.Origin.ADDED, message.id(), message.bid(), message.price(), message.size());
    order.later = later;
    if (later > 0) {
      named.put(order.number, order);
    }
    if (commands.isTrading()) {
      // The order rested at Nasdaq, so any order that it would trade with here is stale.
      for (long price : book.pricesTo(!order.bid, order.price)) {
        book.queueAt(!order.bid, price).forEach(book::setAside);
      }
    }
    book.enter(order);
  }

  private void change(MessageSpool.Entry entry) {
    LobsterMessage message = entry.message();
    commands.begin(message);
    VenueOrder order =
        Objects.requireNonNull(named.get(message.id()), "the spool knows every order");
    if (message.type() == LobsterMessage.EXECUTE) {
      execute(order, entry);
    } else {
      book.reduce(order, message.type() == LobsterMessage.DELETE ? order.open : message.size());
    }
    order.later = entry.later();
    if (order.later == 0) {
      named.remove(order.number);
      if (!order.resting) {
        book.setAside(order);
      }
    }
  }

  /**
   * Replays an execution as a trade only if the exchange would fill the same order as Nasdaq did.
   * Otherwise it reduces that order, since a trade with the wrong one would cause more mismatches.
   */
  private void execute(VenueOrder order, MessageSpool.Entry entry) {
    LobsterMessage message = entry.message();
    score.countExecution();
    if (!order.resting && order.open > 0) {
      levels.admit(order);
    }
    boolean canTrade = order.resting && commands.isTrading();
    List<VenueOrder> ahead = canTrade ? book.aheadOf(order) : List.of();
    if (canTrade && ahead.isEmpty() && agrees(order, message)) {
      commands.aggress(message, entry.reach());
      score.expect(message);
      book.deduct(order, message.size());
    } else {
      ahead.stream().filter(stale -> stale.later == 0).forEach(book::setAside);
      book.reduce(order, message.size());
    }
  }

  private static boolean agrees(VenueOrder order, LobsterMessage execution) {
    return order.bid == execution.bid()
        && order.price == execution.price()
        && order.open >= execution.size();
  }
}

package dev.outcry.replay.lobster;

import dev.outcry.replay.rows.RowAction;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Turns LOBSTER messages into the commands that make the exchange's book follow Nasdaq's. */
final class MessageTranslator {
  private final CommandWriter commands;
  private final ShadowBook book;
  private final LevelReconciler levels;
  private final Queue<VenueOrder> inferred;
  private final ExecutionScore score;
  private boolean started;

  /** The orders that a message still to come will name. */
  private final Map<Long, VenueOrder> named = new HashMap<>();

  MessageTranslator(CommandWriter commands, Queue<VenueOrder> inferredById, ExecutionScore score) {
    this.commands = commands;
    this.inferred = inferredById;
    this.score = score;
    book = new ShadowBook(commands);
    levels = new LevelReconciler(book);
  }

  /** Takes one message, or the executions of one incoming order at one price. */
  void translate(List<LobsterMessage> run, @Nullable NumberRows bookRows) {
    if (bookRows == null) {
      apply(run);
      return;
    }
    for (LobsterMessage message : run) {
      if (!bookRows.next()) {
        throw bookRows.problem("the file has changed while it was being read");
      }
      if (!started) {
        started = true;
        commands.begin(message);
        levels.show(
            VisibleLevels.read(bookRows, true).before(message),
            VisibleLevels.read(bookRows, false).before(message));
      }
    }
    apply(run);
    levels.show(VisibleLevels.read(bookRows, true), VisibleLevels.read(bookRows, false));
  }

  private void apply(List<LobsterMessage> run) {
    LobsterMessage message = run.get(0);
    commands.begin(message);
    if (message.type() == LobsterMessage.HALT) {
      changePhase(message.price());
    } else if (message.touchesTheBook()) {
      run.forEach(each -> admitUpTo(each.id()));
      if (message.type() == LobsterMessage.ADD) {
        add(message);
      } else {
        inQueueOrder(run).forEach(this::change);
      }
    }
  }

  /** Sorts executions into queue order, which may differ from their order in the file. */
  private List<LobsterMessage> inQueueOrder(List<LobsterMessage> run) {
    if (run.size() == 1) {
      return run;
    }
    LobsterMessage first = run.get(0);
    Map<Long, Integer> places = new HashMap<>();
    for (VenueOrder order : book.queueAt(first.bid(), first.price())) {
      if (!order.isAnonymous()) {
        places.put(order.number, places.size());
      }
    }
    return run.stream()
        .sorted(Comparator.comparing(e -> places.getOrDefault(e.id(), Integer.MAX_VALUE)))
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

  private void add(LobsterMessage message) {
    VenueOrder order =
        new VenueOrder(
            VenueOrder.Origin.ADDED, message.id(), message.bid(), message.price(), message.size());
    order.later = message.later();
    if (order.later > 0) {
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

  private void change(LobsterMessage message) {
    commands.begin(message);
    VenueOrder order =
        Objects.requireNonNull(named.get(message.id()), "the spool knows every order");
    if (message.type() == LobsterMessage.EXECUTE) {
      execute(order, message);
    } else {
      book.reduce(order, message.type() == LobsterMessage.DELETE ? order.open : message.size());
    }
    order.later = message.later();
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
  private void execute(VenueOrder order, LobsterMessage message) {
    score.countExecution();
    if (!order.resting && order.open > 0) {
      levels.admit(order);
    }
    boolean canTrade = order.resting && commands.isTrading();
    List<VenueOrder> ahead = canTrade ? book.aheadOf(order) : List.of();
    if (canTrade && ahead.isEmpty() && agrees(order, message)) {
      commands.aggress(message);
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

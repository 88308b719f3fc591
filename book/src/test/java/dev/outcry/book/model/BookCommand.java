package dev.outcry.book.model;

import static dev.outcry.book.OrderBook.NONE;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.outcry.book.BookRules;
import dev.outcry.book.NewOrder;
import dev.outcry.book.OrderBook;
import dev.outcry.book.OrderChange;
import dev.outcry.book.Phase;
import dev.outcry.book.SelfTradePrevention;
import dev.outcry.book.Side;
import dev.outcry.book.TimeInForce;
import dev.outcry.book.Verdict;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Anything that can change a book, as a value that both books can run and a failure can print. */
sealed interface BookCommand {
  Verdict applyTo(OrderBook book);

  /** Runs the command, or changes nothing and returns every reason to reject it. */
  Set<Verdict> applyTo(ReferenceBook book);

  record Place(
      int account,
      long id,
      Side side,
      boolean market,
      long price,
      long quantity,
      TimeInForce timeInForce,
      long expireAt,
      long display,
      long stopPrice,
      boolean postOnly,
      SelfTradePrevention prevention)
      implements BookCommand {
    @Override
    public Verdict applyTo(OrderBook book) {
      boolean plain =
          !market
              && !postOnly
              && display == 0
              && expireAt == NONE
              && stopPrice == NONE
              && prevention == SelfTradePrevention.NONE;
      if (plain && id % 2 == 0) { // Half of the plain orders take the short form.
        return book.place(account, id, side, price, quantity, timeInForce);
      }
      NewOrder order =
          market
              ? new NewOrder().market(account, id, side, quantity)
              : new NewOrder().limit(account, id, side, price, quantity);
      return book.place(
          order
              .timeInForce(timeInForce)
              .expireAt(expireAt)
              .display(display)
              .stopPrice(stopPrice)
              .postOnly(postOnly)
              .selfTradePrevention(prevention));
    }

    @Override
    public Set<Verdict> applyTo(ReferenceBook book) {
      return book.place(new ReferenceOrder(this));
    }
  }

  record Cancel(int account, long id) implements BookCommand {
    @Override
    public Verdict applyTo(OrderBook book) {
      return book.cancel(account, id);
    }

    @Override
    public Set<Verdict> applyTo(ReferenceBook book) {
      return book.cancel(account, id);
    }
  }

  record Reduce(int account, long id, long by) implements BookCommand {
    @Override
    public Verdict applyTo(OrderBook book) {
      return book.reduce(account, id, by);
    }

    @Override
    public Set<Verdict> applyTo(ReferenceBook book) {
      return book.reduce(account, id, by);
    }
  }

  /** An amend or a replace. A null field keeps the old value. */
  record Change(
      boolean replace,
      int account,
      long id,
      @Nullable Side side,
      @Nullable Long price,
      @Nullable Long quantity,
      @Nullable Long display,
      @Nullable Long stopPrice)
      implements BookCommand {
    @Override
    public Verdict applyTo(OrderBook book) {
      OrderChange change = new OrderChange().of(account, id);
      Optional.ofNullable(side).ifPresent(change::side);
      Optional.ofNullable(price).ifPresent(change::price);
      Optional.ofNullable(quantity).ifPresent(change::quantity);
      Optional.ofNullable(display).ifPresent(change::display);
      Optional.ofNullable(stopPrice).ifPresent(change::stopPrice);
      return replace ? book.replace(change) : book.amend(change);
    }

    @Override
    public Set<Verdict> applyTo(ReferenceBook book) {
      return book.change(this);
    }
  }

  /** A command that no book can reject. */
  record Control(String name, Consumer<OrderBook> real, Consumer<ReferenceBook> reference)
      implements BookCommand {
    @Override
    public Verdict applyTo(OrderBook book) {
      real.accept(book);
      return Verdict.ACCEPTED;
    }

    @Override
    public Set<Verdict> applyTo(ReferenceBook book) {
      reference.accept(book);
      return Set.of();
    }

    @Override
    public String toString() {
      return name;
    }
  }

  static BookCommand cancelAll(int account, @Nullable Side side) {
    return new Control(
        "cancel all of account " + account + ", side " + side,
        book -> assertRemoved(book, () -> book.cancelAll(account, side)),
        book -> book.cancelAll(o -> o.account == account && (side == null || o.side == side)));
  }

  static BookCommand cancelAll() {
    return new Control(
        "cancel all",
        book -> assertRemoved(book, book::cancelAll),
        book -> book.cancelAll(o -> true));
  }

  static BookCommand setPhase(Phase phase) {
    return new Control(
        "phase " + phase, book -> book.setPhase(phase), book -> book.setPhase(phase));
  }

  static BookCommand advanceTo(long time) {
    return new Control("time " + time, book -> book.advanceTo(time), book -> book.advanceTo(time));
  }

  static BookCommand configure(BookRules rules) {
    return new Control(
        rules.toString(), book -> book.configure(rules), book -> book.state.rules = rules);
  }

  static BookCommand limitAccounts(int orders, long position) {
    var limits = new ReferenceState.Limits(orders, position);
    return new Control(
        "all accounts: " + limits,
        book -> book.limitAccounts(orders, position),
        book -> book.state.defaultLimits = limits);
  }

  static BookCommand limitAccount(int account, int orders, long position) {
    var limits = new ReferenceState.Limits(orders, position);
    return new Control(
        "account " + account + ": " + limits,
        book -> book.limitAccount(account, orders, position),
        book -> book.state.limits.put(account, limits));
  }

  private static void assertRemoved(OrderBook book, LongSupplier massCancel) {
    int before = book.size();
    long count = massCancel.getAsLong();
    assertEquals(before - book.size(), count, "the count that a mass cancel returns");
  }
}

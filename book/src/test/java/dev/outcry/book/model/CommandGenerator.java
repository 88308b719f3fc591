package dev.outcry.book.model;

import static dev.outcry.book.OrderBook.NONE;

import dev.outcry.book.BookRules;
import dev.outcry.book.Phase;
import dev.outcry.book.SelfTradePrevention;
import dev.outcry.book.Side;
import dev.outcry.book.TimeInForce;
import java.util.Random;
import java.util.function.LongFunction;

/** Random commands, mostly valid. It looks at the reference book to aim at live orders. */
final class CommandGenerator {
  /** In a growing book it has few orders, so that its FOKs get far before they meet one. */
  private static final int RARE_ACCOUNT = 70;

  static final int[] ACCOUNTS = {0, 1, 2, RARE_ACCOUNT};

  private final Random random;
  private final Scenario scenario;
  private final long tick;
  private final long lot;
  private final int idRange;
  private long now = 1_000;
  private int sent;

  CommandGenerator(Random random, Scenario scenario) {
    this.random = random;
    this.scenario = scenario;
    tick = pick(1, 1, 5, 25);
    lot = scenario == Scenario.HUGE_PRICES ? 1 : pick(1, 1, 10);
    idRange = scenario.grows() ? 5_000 : 60;
  }

  BookRules rules() {
    return scenario.rules(random, tick, lot);
  }

  BookCommand next(ReferenceState state) {
    if (sent++ == 0) {
      return BookCommand.advanceTo(now);
    }
    if (scenario == Scenario.CALL && sent % 12 == 2) {
      return BookCommand.setPhase(Phase.AUCTION);
    }
    if (state.phase != Phase.OPEN && oneIn(state.phase == Phase.AUCTION ? 14 : 3)) {
      return BookCommand.setPhase(oneIn(3) ? pick(Phase.values()) : Phase.OPEN);
    }
    if (scenario.grows() && state.live.size() > 100 && oneIn(12)) {
      return borderlineFok(state);
    }
    if (oneIn(scenario.grows() ? 60 : 12)) {
      return control();
    }
    return oneIn(scenario.grows() ? 6 : 3) ? change(state) : place();
  }

  private BookCommand control() {
    boolean limited = scenario == Scenario.LIMITED;
    return switch (random.nextInt(limited ? 14 : 11)) {
      case 0, 1 -> BookCommand.setPhase(oneIn(2) ? Phase.AUCTION : pick(Phase.values()));
      case 2 ->
          oneIn(8)
              ? BookCommand.cancelAll()
              : BookCommand.cancelAll(account(), oneIn(2) ? null : side());
      case 3, 11 -> BookCommand.configure(rules());
      case 12 -> BookCommand.limitAccounts(random.nextInt(10), lot * 20 * random.nextInt(6));
      case 13 ->
          BookCommand.limitAccount(account(), random.nextInt(10), lot * 20 * random.nextInt(6));
      default -> {
        now += random.nextInt(6);
        yield BookCommand.advanceTo(now);
      }
    };
  }

  private BookCommand place() {
    Side side = side();
    int rare = scenario.grows() || scenario == Scenario.CALL ? 3 : 1;
    boolean market = oneIn(scenario == Scenario.CAPPED ? 4 : 9 * rare);
    TimeInForce timeInForce = oneIn(2 * rare) ? pick(TimeInForce.values()) : TimeInForce.GTC;
    boolean expires = timeInForce == TimeInForce.DAY || timeInForce == TimeInForce.GTD;
    boolean rests = !market && timeInForce != TimeInForce.IOC && timeInForce != TimeInForce.FOK;
    long quantity = quantity();
    return new BookCommand.Place(
        account(),
        id(),
        side,
        market,
        market || oneIn(150) ? NONE : price(side),
        quantity,
        timeInForce,
        expires != oneIn(100) ? now + random.nextInt(-1, 25) : NONE,
        oneIn(rests ? 4 : 50) ? display(quantity) : 0,
        oneIn(market ? 2 : 8) ? stopPrice(side) : NONE,
        oneIn(rests ? 10 : 60),
        oneIn(2) ? pick(SelfTradePrevention.values()) : SelfTradePrevention.NONE);
  }

  /** A FOK for exactly what it could get or, more often so that the book stays deep, a lot more. */
  private BookCommand borderlineFok(ReferenceState state) {
    ReferenceOrder furthest = state.live.get(random.nextInt(state.live.size()));
    int account = oneIn(2) ? RARE_ACCOUNT : account();
    SelfTradePrevention mode = pick(SelfTradePrevention.values());
    LongFunction<BookCommand.Place> fok =
        quantity ->
            new BookCommand.Place(
                account,
                idRange,
                furthest.otherSide(),
                false,
                furthest.price,
                quantity,
                TimeInForce.FOK,
                NONE,
                0,
                NONE,
                false,
                mode);
    ReferenceOrder trial = new ReferenceOrder(fok.apply(Long.MAX_VALUE));
    new ReferenceMatch(state.scratchCopy(), trial).sweep();
    return fok.apply(trial.filled + (oneIn(5) ? 0 : lot));
  }

  private BookCommand change(ReferenceState state) {
    if (state.live.isEmpty()) {
      return new BookCommand.Cancel(account(), id());
    }
    ReferenceOrder order = state.live.get(random.nextInt(state.live.size()));
    int account = oneIn(20) ? account() : order.account;
    int kind = random.nextInt(7);
    if (kind < 2) {
      return kind == 0
          ? new BookCommand.Cancel(account, order.id)
          : new BookCommand.Reduce(account, order.id, quantity());
    }
    boolean replace = kind < 4;
    Side side = replace && oneIn(3) ? side() : null;
    Long price = oneIn(order.market ? 10 : 2) ? price(side == null ? order.side : side) : null;
    Long quantity =
        oneIn(3)
            ? null
            : oneIn(5) ? pick(order.filled, order.quantity, order.open()) : (Long) quantity();
    Long display = oneIn(8) ? pick(0L, order.display, display(order.quantity)) : null;
    Long stopPrice = oneIn(order.waiting() ? 3 : 40) ? stopPrice(order.side) : null;
    return new BookCommand.Change(
        replace, account, order.id, side, price, quantity, display, stopPrice);
  }

  private long price(Side side) {
    long price = scenario.price(random, side, tick);
    return oneIn(60) ? pick(price / 2 + 1, 0L, -tick, Long.MAX_VALUE, -Long.MAX_VALUE) : price;
  }

  /** A stop sits where the other side's orders do. */
  private long stopPrice(Side side) {
    return price(side == Side.BUY ? Side.SELL : Side.BUY);
  }

  private long quantity() {
    long quantity = scenario.quantity(random, lot);
    return oneIn(60) ? pick(quantity - 1, 0L, -lot, Long.MAX_VALUE, -Long.MAX_VALUE) : quantity;
  }

  private long display(long quantity) {
    if (oneIn(25)) {
      return pick(-lot, lot + 1, lot, Long.MAX_VALUE / lot * lot);
    }
    return Math.max(1, quantity / lot / random.nextInt(1, 7)) * lot;
  }

  /** Few enough to collide, and spread over all 64 bits. */
  private long id() {
    long id = random.nextInt(idRange);
    return oneIn(5) ? pick(id << 32, Long.MIN_VALUE + id, Long.MAX_VALUE - id, -id) : id;
  }

  private int account() {
    return ACCOUNTS[random.nextInt(ACCOUNTS.length - (scenario.grows() && !oneIn(8) ? 1 : 0))];
  }

  private Side side() {
    return pick(Side.values());
  }

  private boolean oneIn(int n) {
    return random.nextInt(n) == 0;
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}

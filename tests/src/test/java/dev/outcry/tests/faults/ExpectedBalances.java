package dev.outcry.tests.faults;

import dev.outcry.v1.Fill;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.Order;
import dev.outcry.v1.Side;
import dev.outcry.wire.Names;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;

/**
 * The drill's own count of what each account has, from the movements, fills and live orders that a
 * client has seen. Prices and quantities are whole numbers. Thread-safe.
 */
final class ExpectedBalances {
  private static final int PPM_PLACES = 6;

  private record Key(String account, String asset) {}

  private final Map<String, BigDecimal> supplies = new HashMap<>();
  private final Map<Key, BigDecimal> totals = new HashMap<>();
  private final Map<Key, BigDecimal> holds = new HashMap<>();

  /** Counts an accepted movement. A confirmation or a void must have its withdrawal's terms. */
  synchronized void add(Movement movement) {
    var key = new Key(movement.getAccount(), movement.getAsset());
    var amount = new BigDecimal(movement.getAmount());
    switch (movement.getKind()) {
      case MOVEMENT_KIND_DEPOSIT -> issue(key, amount);
      case MOVEMENT_KIND_WITHDRAWAL -> issue(key, amount.negate());
      case MOVEMENT_KIND_TRANSFER -> pay(key, movement.getToAccount(), amount);
      case MOVEMENT_KIND_PENDING_WITHDRAWAL -> hold(key, amount);
      case MOVEMENT_KIND_VOID_WITHDRAWAL -> hold(key, amount.negate());
      case MOVEMENT_KIND_CONFIRM_WITHDRAWAL -> {
        hold(key, amount.negate());
        issue(key, amount.negate());
      }
      default -> throw new IllegalArgumentException("no kind: " + movement);
    }
  }

  /** Counts one party's side of a trade. */
  synchronized void addFill(Instrument terms, Order order, Fill fill) {
    long bought = order.getSide() == Side.SIDE_BUY ? fill.getQuantity() : -fill.getQuantity();
    var quote = new Key(order.getAccount(), terms.getQuote());
    change(new Key(order.getAccount(), terms.getBase()), new BigDecimal(bought));
    change(quote, new BigDecimal(-bought * fill.getPrice()));
    pay(quote, Names.FEES, new BigDecimal(fill.getFee()));
  }

  /** Counts what a live order could still cost, given that the taker's rate is the higher. */
  synchronized void addLiveOrder(Instrument terms, Order order) {
    if (order.getSide() == Side.SIDE_BUY) {
      BigDecimal withFee =
          BigDecimal.valueOf(terms.getTakerFeePpm(), PPM_PLACES).add(BigDecimal.ONE);
      BigDecimal cost = withFee.multiply(new BigDecimal(order.getPrice() * order.getOpen()));
      hold(new Key(order.getAccount(), terms.getQuote()), cost);
    } else {
      hold(new Key(order.getAccount(), terms.getBase()), new BigDecimal(order.getOpen()));
    }
  }

  /** Returns deposits less withdrawals. */
  synchronized BigDecimal supply(String asset) {
    return supplies.getOrDefault(asset, BigDecimal.ZERO);
  }

  /** Returns free and held money together. */
  synchronized BigDecimal total(String account, String asset) {
    return totals.getOrDefault(new Key(account, asset), BigDecimal.ZERO);
  }

  synchronized BigDecimal held(String account, String asset) {
    return holds.getOrDefault(new Key(account, asset), BigDecimal.ZERO);
  }

  private void issue(Key key, BigDecimal amount) {
    supplies.merge(key.asset(), amount, BigDecimal::add);
    change(key, amount);
  }

  private void pay(Key payer, String payee, BigDecimal amount) {
    change(payer, amount.negate());
    change(new Key(payee, payer.asset()), amount);
  }

  private void change(Key key, BigDecimal amount) {
    totals.merge(key, amount, BigDecimal::add);
  }

  private void hold(Key key, BigDecimal amount) {
    holds.merge(key, amount, BigDecimal::add);
  }
}

package dev.outcry.replay.run;

import static java.math.BigDecimal.ZERO;
import static java.util.Objects.requireNonNullElse;

import dev.outcry.replay.rows.OrderRow;
import dev.outcry.replay.rows.RowAction;
import dev.outcry.replay.venue.Venue;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Side;
import dev.outcry.wire.Names;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows that cannot be short of money, in whatever order they run. An account's allowance
 * is a part of its free money when last read. Each row takes the most that it could cost, and
 * nothing is given back.
 */
final class SpareFunds {
  /** The rest is room for fees, and for money that is on its way between partitions. */
  private static final BigDecimal SHARE = new BigDecimal("0.125");

  /** An allowance that covers fewer rows than this saves less time than it takes to read again. */
  private static final int ROWS_WORTH_A_READ = 4;

  private static final class Allowance {
    final Map<String, BigDecimal> byAsset = new HashMap<>();
    long rows;

    boolean take(String asset, BigDecimal cost) {
      return byAsset.merge(asset, cost.max(ZERO).negate(), BigDecimal::add).signum() >= 0;
    }
  }

  /** A symbol's highest price and quantity so far, which stand in for those a row leaves out. */
  private static final class Highs {
    BigDecimal price = ZERO;
    BigDecimal quantity = ZERO;
  }

  private final Venue venue;
  private final Map<String, Allowance> allowances = new HashMap<>();
  private final Map<String, Highs> highsBySymbol = new HashMap<>();
  private final Set<String> toRenew = new HashSet<>();

  SpareFunds(Venue venue) {
    this.venue = venue;
  }

  /** Charges a row in a funded instrument to its account, and returns whether it is covered. */
  boolean take(OrderRow row, String account, Instrument terms) {
    Highs highs = highsBySymbol.computeIfAbsent(terms.getSymbol(), symbol -> new Highs());
    highs.price = higher(highs.price, row.price());
    highs.quantity = higher(highs.quantity, row.quantity());
    RowAction action = row.action();
    if (action != RowAction.NEW && action != RowAction.AMEND && action != RowAction.REPLACE) {
      return true;
    }
    BigDecimal quantity = requireNonNullElse(row.quantity(), highs.quantity);
    BigDecimal notional = quantity.multiply(requireNonNullElse(row.price(), highs.price));
    // A change may be to an order of either side.
    Side side = action == RowAction.NEW ? row.side() : Side.SIDE_UNSPECIFIED;
    Allowance allowance = allowances.computeIfAbsent(account, this::read);
    boolean hasBase = side == Side.SIDE_BUY || allowance.take(terms.getBase(), quantity);
    boolean hasQuote = side == Side.SIDE_SELL || allowance.take(terms.getQuote(), notional);
    if (!row.spend().isEmpty()) {
      // It may spend all that the account has.
      allowance.byAsset.remove(terms.getQuote());
    } else if (hasBase && hasQuote) {
      allowance.rows++;
      return true;
    }
    if (allowance.rows >= ROWS_WORTH_A_READ) {
      toRenew.add(account);
    }
    return false;
  }

  /** Has the account's money read again for its next row. Call with none of its rows unanswered. */
  void forget(String account) {
    allowances.remove(account);
  }

  /** Forgets the allowances that have run out. Call with no row unanswered. */
  void renew() {
    toRenew.forEach(this::forget);
    toRenew.clear();
  }

  private Allowance read(String account) {
    var allowance = new Allowance();
    if (Names.isHolder(account)) {
      venue
          .balances(account)
          .forEach(
              b ->
                  allowance.byAsset.put(b.getAsset(), SHARE.multiply(new BigDecimal(b.getFree()))));
    }
    return allowance;
  }

  private static BigDecimal higher(BigDecimal high, @Nullable BigDecimal value) {
    return value == null ? high : high.max(value);
  }
}

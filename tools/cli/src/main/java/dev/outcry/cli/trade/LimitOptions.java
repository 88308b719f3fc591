package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.client.Units;
import dev.outcry.v1.AccountLimits;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that set an account's risk limits. */
final class LimitOptions {
  @Option(
      names = "--max-open-orders",
      paramLabel = "N",
      description = "The most live orders of an account. 0 unsets it.")
  private @Nullable Integer maxOpenOrders;

  @Option(
      names = "--max-position",
      paramLabel = "QUANTITY",
      description = "An account's largest position, counting its open orders. 0 unsets it.")
  private @Nullable BigDecimal maxPosition;

  /** Returns the limits with the given options in place of their old values. */
  AccountLimits apply(AccountLimits old, Units units) {
    Failure.require(
        maxOpenOrders == null || maxOpenOrders >= 0, "--max-open-orders must not be negative");
    AccountLimits.Builder limits = old.toBuilder();
    Optional.ofNullable(maxOpenOrders).ifPresent(limits::setMaxOpenOrders);
    TermOptions.encode(
        "--max-position", maxPosition, units::encodeQuantity, limits::setMaxPosition);
    return limits.build();
  }

  /** Returns the limits that are set, in words, or nothing. */
  static String describe(AccountLimits limits, InstrumentFormat format) {
    StringJoiner words = new StringJoiner(", ");
    if (limits.getMaxOpenOrders() != 0) {
      words.add(Words.count(limits.getMaxOpenOrders(), "open order"));
    }
    if (limits.getMaxPosition() != 0) {
      words.add("position " + format.quantity(limits.getMaxPosition()));
    }
    return words.toString();
  }
}

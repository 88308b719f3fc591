package dev.outcry.replay.rows;

import dev.outcry.v1.Movement;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.SelfTradePrevention;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * One command, with its numbers exactly as written. What the row leaves out is null, an empty
 * string or an unspecified enum value.
 *
 * @param line where the row starts, counting the input's lines from 1
 * @param spend the amount of a market buy by amount, as the API spells it
 * @param movement set if the action moves money
 */
public record OrderRow(
    long line,
    RowAction action,
    String symbol,
    String account,
    String id,
    Side side,
    OrderType type,
    @Nullable BigDecimal price,
    @Nullable BigDecimal quantity,
    @Nullable BigDecimal display,
    @Nullable BigDecimal stopPrice,
    TimeInForce timeInForce,
    boolean postOnly,
    SelfTradePrevention selfTradePrevention,
    @Nullable Long timeNs,
    @Nullable Long expireAtNs,
    String spend,
    @Nullable Movement movement) {
  /** The account of rows that name none. */
  public static final String SHARED_ACCOUNT = "default";
}

package dev.outcry.replay.lobster;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/**
 * One row of a message file.
 *
 * @param timeNs since midnight
 * @param price in ten-thousandths of a dollar; on a halt row, the state of trading
 * @param bid the side of the resting order
 * @param later how much of its order the following messages cancel or execute; 0 until spooled
 * @param reach for a spooled execution, the last price at which its incoming order traded
 */
record LobsterMessage(
    long line,
    long timeNs,
    int type,
    long id,
    long size,
    long price,
    boolean bid,
    long later,
    long reach) {
  static final int ADD = 1;
  static final int REDUCE = 2;
  static final int DELETE = 3;
  static final int EXECUTE = 4;
  static final int HALT = 7;

  static final int PRICE_SCALE = 4;
  static final long MAX_PRICE = 9_999_999_998L;
  static final long MAX_SIZE = 0xFFFF_FFFFL;
  static final String PRICE = "dollars times 10000, such as 911400";

  private static final List<String> HEADINGS =
      List.of("time", "type", "order id", "size", "price", "direction", "participant");
  private static final BigDecimal DAY_S = BigDecimal.valueOf(86_400);

  static String heading(int column) {
    return column < HEADINGS.size() ? HEADINGS.get(column) : "extra";
  }

  /** Reads the current row. Hidden executions and crosses may carry any id, size and price. */
  static LobsterMessage read(NumberRows row) {
    long timeNs = timeNs(row);
    int type = (int) row.whole(1, ADD, HALT, "a type from 1 to 7");
    boolean visible = type <= EXECUTE;
    long least = visible ? 1 : Long.MIN_VALUE;
    long id = row.whole(2, visible ? 0 : least, Long.MAX_VALUE, "a whole number");
    long size = row.whole(3, least, MAX_SIZE, "a number of shares");
    long price =
        type == HALT
            ? row.whole(4, -1, 1, "-1 (halt), 0 (quoting) or 1 (trading)")
            : row.whole(4, least, MAX_PRICE, PRICE);
    String sides = "1 (buy) or -1 (sell)";
    long direction = row.whole(5, -1, 1, sides);
    if (visible && direction == 0) {
      throw row.expected(5, sides);
    }
    // Newer files name the market participant in a seventh column. A number there means a shifted
    // row.
    if (row.text(6).matches("-?\\d+")) {
      throw row.expected(6, "the end of the row, or a name");
    }
    return new LobsterMessage(row.line(), timeNs, type, id, size, price, direction > 0, 0, 0);
  }

  /** False for hidden executions, crosses and halts. */
  boolean touchesTheBook() {
    return type <= EXECUTE;
  }

  // Digits past the ninth are rounding noise, since LOBSTER kept the time in floating point.
  private static long timeNs(NumberRows row) {
    BigDecimal seconds = NumberRows.parseExact(row.text(0));
    if (seconds == null || seconds.signum() < 0 || seconds.compareTo(DAY_S) > 0) {
      throw row.expected(0, "seconds after midnight, such as 34200.017");
    }
    return seconds.movePointRight(9).setScale(0, RoundingMode.HALF_UP).longValueExact();
  }
}

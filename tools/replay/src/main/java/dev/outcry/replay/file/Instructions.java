package dev.outcry.replay.file;

import dev.outcry.replay.rows.Action;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads what each row asks for. Programs differ over which of the action, side, type and tif
 * columns holds which word, and some write numbers, so the four are read together.
 */
final class Instructions {
  record Instruction(Action action, Side side, Words.Kind kind, TimeInForce timeInForce) {}

  private static final Words.Kind LIMIT = new Words.Kind(OrderType.ORDER_TYPE_LIMIT, false);
  private static final Set<String> SIDES_AS_ACTIONS = Set.of("buy", "sell", "b", "s");

  private final Table table;
  private final boolean hasFixHeading;
  private boolean checkedSideCodes;

  Instructions(Table table) {
    this.table = table;
    hasFixHeading = table.header().isHeaded(Column.TIF, "timeinforce");
  }

  Instruction read(Row row) {
    // Brokers' basket files say BUY or SELL where the action goes.
    Side asAction =
        row.text(Column.SIDE).isEmpty()
                && SIDES_AS_ACTIONS.contains(Words.fold(row.text(Column.ACTION)))
            ? Words.SIDE.find(row, Column.ACTION)
            : null;
    Action action = asAction == null ? Words.ACTION.read(row) : Action.NEW;
    Side side = asAction == null ? side(row) : asAction;

    // Many programs call FillAndKill, Cancel and their kin order types.
    TimeInForce asType = row.text(Column.TIF).isEmpty() ? Words.TIF.find(row, Column.TYPE) : null;
    if (asType != null) {
      return new Instruction(action, side, LIMIT, asType);
    }
    Action named = actionInType(row);
    return named == null
        ? new Instruction(action, side, Words.TYPE.read(row), timeInForce(row))
        : new Instruction(named, side, LIMIT, timeInForce(row));
  }

  private static @Nullable Action actionInType(Row row) {
    // M is a market order here, and OPEN or CLOSE is the name of an order for an auction.
    if (!row.text(Column.ACTION).isEmpty() || row.text(Column.TYPE).length() < 2) {
      return null;
    }
    Action action = Words.ACTION.find(row, Column.TYPE);
    return action != null && action.namesAnOrder() ? action : null;
  }

  /** 1 is a buy beside 2 or -1, but beside 0 it is as often a sale. */
  private Side side(Row row) {
    if (hasFillerSide(row)) {
      return Side.SIDE_UNSPECIFIED;
    }
    if (!checkedSideCodes && Words.code(row.text(Column.SIDE)) != null) {
      checkedSideCodes = true;
      Integer other = sideCodeBesidesOne(row);
      other = other != null ? other : table.lookAhead(Instructions::sideCodeBesidesOne);
      if (other != null && other == 0) {
        throw row.ambiguous(
            Column.SIDE, "the file has sides of 0, so 1 may be either side; write buy and sell");
      }
    }
    return Words.SIDE.read(row);
  }

  private static @Nullable Integer sideCodeBesidesOne(Row row) {
    Integer code = Words.code(row.text(Column.SIDE));
    return (code != null && code == 1) || hasFillerSide(row) ? null : code;
  }

  /** Programs that fill every cell write 0 where a cancel has no side. */
  private static boolean hasFillerSide(Row row) {
    return row.text(Column.SIDE).equals("0")
        && Words.ACTION.find(row, Column.ACTION) == Action.CANCEL;
  }

  /** Programs number these in their own ways, and a wrong guess would trade without a word. */
  private TimeInForce timeInForce(Row row) {
    if (!hasFixHeading
        && !checkedSideCodes
        && Words.code(row.text(Column.TIF)) != null
        && Words.code(row.text(Column.TYPE)) == null) {
      throw row.ambiguous(
          Column.TIF,
          "head the column TimeInForce if these are FIX's codes, or write " + Words.TIF.choices());
    }
    return Words.TIF.read(row);
  }
}

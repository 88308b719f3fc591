package dev.outcry.replay.file;

import dev.outcry.replay.rows.RowAction;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads what each row asks for. Programs differ over which of the action, side, type and tif
 * columns holds which word, and some write numbers, so the four are read together.
 */
final class InstructionParser {
  record Instruction(RowAction action, Side side, Spellings.Kind kind, TimeInForce timeInForce) {}

  private static final Spellings.Kind LIMIT = new Spellings.Kind(OrderType.ORDER_TYPE_LIMIT, false);
  private static final Set<String> SIDES_AS_ACTIONS = Set.of("buy", "sell", "b", "s");

  private final CsvTable table;
  private final boolean hasFixHeading;
  private boolean checkedSideCodes;

  InstructionParser(CsvTable table) {
    this.table = table;
    hasFixHeading = table.header.isHeaded(Column.TIF, "timeinforce");
  }

  Instruction read(CsvRow row) {
    // Brokers' basket files say BUY or SELL where the action goes.
    Side asAction =
        row.text(Column.SIDE).isEmpty()
                && SIDES_AS_ACTIONS.contains(Spellings.fold(row.text(Column.ACTION)))
            ? Spellings.SIDE.find(row, Column.ACTION)
            : null;
    RowAction action = asAction == null ? Spellings.ACTION.read(row) : RowAction.NEW;
    Side side = asAction == null ? side(row) : asAction;

    // Many programs put a time in force such as FillAndKill, or an action, in the type column.
    TimeInForce asType =
        row.text(Column.TIF).isEmpty() ? Spellings.TIF.find(row, Column.TYPE) : null;
    if (asType != null) {
      return new Instruction(action, side, LIMIT, asType);
    }
    RowAction named = actionInType(row);
    return named == null
        ? new Instruction(action, side, Spellings.TYPE.read(row), timeInForce(row))
        : new Instruction(named, side, LIMIT, timeInForce(row));
  }

  private static @Nullable RowAction actionInType(CsvRow row) {
    // In the type column, M means a market order, and OPEN or CLOSE means an auction order.
    if (!row.text(Column.ACTION).isEmpty() || row.text(Column.TYPE).length() < 2) {
      return null;
    }
    RowAction action = Spellings.ACTION.find(row, Column.TYPE);
    return action != null && action.namesAnOrder() ? action : null;
  }

  /** 1 means buy in a file that uses 2 or -1 for sell. In one that uses 0, it is ambiguous. */
  private Side side(CsvRow row) {
    if (hasFillerSide(row)) {
      return Side.SIDE_UNSPECIFIED;
    }
    if (!checkedSideCodes && Spellings.code(row.text(Column.SIDE)) != null) {
      checkedSideCodes = true;
      Integer other = sideCodeBesidesOne(row);
      other = other != null ? other : table.lookAhead(InstructionParser::sideCodeBesidesOne);
      if (other != null && other == 0) {
        throw row.ambiguous(
            Column.SIDE, "the file has sides of 0, so 1 may be either side; write buy and sell");
      }
    }
    return Spellings.SIDE.read(row);
  }

  private static @Nullable Integer sideCodeBesidesOne(CsvRow row) {
    Integer code = Spellings.code(row.text(Column.SIDE));
    return (code != null && code == 1) || hasFillerSide(row) ? null : code;
  }

  /** Programs that fill every cell write 0 where a cancel has no side. */
  private static boolean hasFillerSide(CsvRow row) {
    return row.text(Column.SIDE).equals("0")
        && Spellings.ACTION.find(row, Column.ACTION) == RowAction.CANCEL;
  }

  /** Numeric codes vary between programs, so they are read only if the file looks like FIX. */
  private TimeInForce timeInForce(CsvRow row) {
    if (!hasFixHeading
        && !checkedSideCodes
        && Spellings.code(row.text(Column.TIF)) != null
        && Spellings.code(row.text(Column.TYPE)) == null) {
      throw row.ambiguous(
          Column.TIF,
          "head the column TimeInForce if these are FIX's codes, or write "
              + Spellings.TIF.choices());
    }
    return Spellings.TIF.read(row);
  }
}

package dev.outcry.replay.file;

import dev.outcry.replay.file.Dialect.DecimalMark;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a file's prices, quantities and amounts exactly, whichever decimal mark it uses. */
final class DecimalParser {
  private static final List<Column> COLUMNS =
      List.of(Column.PRICE, Column.QUANTITY, Column.DISPLAY, Column.STOP_PRICE, Column.AMOUNT);
  private static final Pattern WITH_POINT = grammar('.', ',');
  private static final Pattern WITH_COMMA = grammar(',', '.');
  private static final int LONG_DIGITS = 18;

  private final FileConvention<DecimalMark> mark;
  private final char separator;
  private boolean pointIsSettled;

  DecimalParser(CsvTable table, @Nullable DecimalMark stated) {
    mark = new FileConvention<>(table, COLUMNS, DecimalParser::markShownBy, stated);
    separator = table.separator;
  }

  /** Null for an empty cell. */
  @Nullable BigDecimal read(CsvRow row, Column column) {
    String text = row.text(column);
    if (text.isEmpty()) {
      return null;
    }
    BigDecimal plain = parsePlain(text);
    if (plain != null && (plain.scale() == 0 || pointIsSettled)) {
      return plain;
    }
    BigDecimal byPoint = parse(text, DecimalMark.POINT);
    BigDecimal byComma = parse(text, DecimalMark.COMMA);
    if (byPoint != null && byComma != null && byPoint.compareTo(byComma) == 0) {
      return byPoint;
    }
    if (byPoint == null && byComma == null) {
      throw row.expected(column, "a decimal number");
    }
    DecimalMark used =
        byComma == null
            ? DecimalMark.POINT
            : byPoint == null ? DecimalMark.COMMA : choose(row, column);
    mark.require(used, row, column, "decimal mark");
    pointIsSettled = used == DecimalMark.POINT;
    return pointIsSettled ? byPoint : byComma;
  }

  // The default mark is the point, so 1.250 is ambiguous only if something suggests decimal commas:
  // a cell that has one, or semicolons between the cells.
  private DecimalMark choose(CsvRow row, Column column) {
    boolean hasPoint = row.text(column).indexOf('.') >= 0;
    if (hasPoint && separator == ',' && !mark.isSettled()) {
      return DecimalMark.POINT;
    }
    DecimalMark found = mark.find(row);
    if (found != null) {
      return found;
    }
    if (hasPoint && separator != ';') {
      return DecimalMark.POINT;
    }
    throw row.ambiguous(
        column,
        "the %s may be a decimal mark or a thousands separator, and no cell such as 103,5 or 103.5 settles it; give --decimal-mark point or comma"
            .formatted(hasPoint ? "point" : "comma"));
  }

  private static @Nullable DecimalMark markShownBy(String text) {
    boolean point = WITH_POINT.matcher(text).matches();
    boolean comma = WITH_COMMA.matcher(text).matches();
    return point == comma ? null : point ? DecimalMark.POINT : DecimalMark.COMMA;
  }

  /** Nearly every cell is digits with at most an inner point, which needs no pattern. */
  private static @Nullable BigDecimal parsePlain(String text) {
    if (text.length() > LONG_DIGITS) {
      return null;
    }
    long digits = 0;
    int scale = 0;
    for (int i = 0, last = text.length() - 1; i <= last; i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        digits = digits * 10 + (c - '0');
      } else if (c == '.' && scale == 0 && i < last) {
        scale = last - i;
      } else {
        return null;
      }
    }
    return BigDecimal.valueOf(digits, scale);
  }

  private static @Nullable BigDecimal parse(String text, DecimalMark mark) {
    Matcher parts = (mark == DecimalMark.POINT ? WITH_POINT : WITH_COMMA).matcher(text);
    if (!parts.matches()) {
      return null;
    }
    StringBuilder plain = new StringBuilder(parts.group("minus") == null ? "0" : "-0");
    parts.group("whole").chars().filter(Character::isDigit).forEach(plain::appendCodePoint);
    if (parts.group("fraction") != null) {
      plain.append('.').append(parts.group("fraction"));
    }
    return new BigDecimal(plain.append(parts.group("exponent")).toString());
  }

  private static Pattern grammar(char decimalMark, char groupMark) {
    String currency = "(?:\\p{Sc}\\h?)?";
    String thousands = "[1-9]\\d{0,2}(?:[" + groupMark + "'\u2019\\h]\\d{3})+(?![eE])";
    String lakhs = "[1-9]\\d?(?:,\\d\\d)+,\\d{3}";
    return Pattern.compile(
        currency
            + "(?:(?<minus>[-\u2212])|\\+)?"
            + currency
            + "(?=[.,]?\\d)(?<whole>\\d*|"
            + (groupMark == ',' ? thousands + "|" + lakhs : thousands)
            + ")(?:["
            + decimalMark
            + "](?<fraction>\\d*))?(?<exponent>(?:[eE][-+]?\\d{1,3})?)(?:\\h?\\p{Sc})?");
  }
}

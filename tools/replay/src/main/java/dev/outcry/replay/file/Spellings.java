package dev.outcry.replay.file;

import dev.outcry.replay.rows.RowAction;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.SelfTradePrevention;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The spellings that one column takes, and what each means. */
final class Spellings<T> {
  static final Spellings<RowAction> ACTION =
      new Spellings<>(Column.ACTION, RowAction.NEW)
          // A, C and D are left out: they mean add or amend, cancel or change, delete or new.
          .add(RowAction.NEW, "new, n, new order, add, create, insert, place, submit")
          .add(RowAction.CANCEL, "cancel, x, cxl, cancel order, delete, del, remove")
          .add(RowAction.REDUCE, "reduce, decrease, partial cancel")
          .add(RowAction.AMEND, "amend, modify, m, mod, modify order, change, update, edit")
          .add(RowAction.REPLACE, "replace, cancel replace, replace order")
          .add(RowAction.AUCTION, "auction")
          .add(RowAction.OPEN, "open")
          .add(RowAction.HALT, "halt")
          .add(RowAction.CLOSE, "close")
          .add(RowAction.DEPOSIT, "deposit")
          .add(RowAction.WITHDRAW, "withdraw, withdrawal")
          .add(RowAction.TRANSFER, "transfer")
          .add(RowAction.START_WITHDRAWAL, "start_withdrawal, pending withdrawal")
          .add(RowAction.CONFIRM_WITHDRAWAL, "confirm_withdrawal")
          .add(RowAction.VOID_WITHDRAWAL, "void_withdrawal");

  static final Spellings<Side> SIDE =
      new Spellings<>(Column.SIDE, Side.SIDE_UNSPECIFIED)
          .add(Side.SIDE_BUY, "buy, b, bid, long", 1)
          .add(Side.SIDE_SELL, "sell, s, a, ask, offer, short, sell short", 2, 5, 6, -1);

  static final Spellings<Kind> TYPE =
      new Spellings<>(Column.TYPE, new Kind(OrderType.ORDER_TYPE_UNSPECIFIED, false))
          .add(new Kind(OrderType.ORDER_TYPE_LIMIT, false), "limit, lmt, l", 2)
          .add(new Kind(OrderType.ORDER_TYPE_MARKET, false), "market, mkt, m", 1)
          .add(new Kind(OrderType.ORDER_TYPE_MARKET, true), "stop, stop market, stp", 3)
          .add(new Kind(OrderType.ORDER_TYPE_LIMIT, true), "stop_limit, stp lmt", 4);

  static final Spellings<TimeInForce> TIF =
      new Spellings<>(Column.TIF, TimeInForce.TIME_IN_FORCE_UNSPECIFIED)
          .add(TimeInForce.TIME_IN_FORCE_GTC, goodTill("gtc", "cancel", "canceled", "cancelled"), 1)
          .add(TimeInForce.TIME_IN_FORCE_IOC, "ioc, immediate or cancel, fak, fill and kill", 3)
          .add(TimeInForce.TIME_IN_FORCE_FOK, "fok, fill or kill", 4)
          .add(TimeInForce.TIME_IN_FORCE_DAY, "day, gfd, good for day, good for the day", 0)
          .add(TimeInForce.TIME_IN_FORCE_GTD, goodTill("gtd", "date", "time"), 6);

  static final Spellings<Boolean> POST_ONLY =
      new Spellings<>(Column.POST_ONLY, false)
          .add(true, "true, t, yes, y, 1")
          .add(false, "false, f, no, n, 0");

  static final Spellings<SelfTradePrevention> STP =
      new Spellings<>(Column.STP, SelfTradePrevention.SELF_TRADE_PREVENTION_UNSPECIFIED)
          .add(SelfTradePrevention.SELF_TRADE_PREVENTION_NONE, "none")
          .add(
              SelfTradePrevention.SELF_TRADE_PREVENTION_CANCEL_INCOMING,
              "cancel_incoming, cancel newest, cancel taker")
          .add(
              SelfTradePrevention.SELF_TRADE_PREVENTION_CANCEL_RESTING,
              "cancel_resting, cancel oldest, cancel maker")
          .add(SelfTradePrevention.SELF_TRADE_PREVENTION_CANCEL_BOTH, "cancel_both")
          .add(SelfTradePrevention.SELF_TRADE_PREVENTION_DECREMENT, "decrement");

  /** An order type as people write it, which may also say that the order is a stop. */
  record Kind(OrderType type, boolean stop) {}

  // Data frames write 2 as 2.0.
  private static final Pattern CODE = Pattern.compile("([-+]?\\d)(?:[.,]0+)?");

  private final Column column;
  private final Map<Integer, T> codes = new HashMap<>();
  private final Map<String, T> meanings = new HashMap<>();
  private final List<String> usual = new ArrayList<>();
  private final T whenEmpty;

  private Spellings(Column column, T whenEmpty) {
    this.column = column;
    this.whenEmpty = whenEmpty;
  }

  /** Lower case, without spaces and the punctuation that joins words. */
  static String fold(String text) {
    StringBuilder folded = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = Character.toLowerCase(text.charAt(i));
      if (!Character.isSpaceChar(c) && "_-./'\u2019#*:".indexOf(c) < 0) {
        folded.append(c);
      }
    }
    return folded.toString();
  }

  /** The cell as a one-digit code, or null if it is anything else. */
  static @Nullable Integer code(String text) {
    if (text.isEmpty() || Character.isLetter(text.charAt(0))) {
      return null;
    }
    Matcher number = CODE.matcher(text);
    return number.matches() ? Integer.valueOf(number.group(1)) : null;
  }

  T read(CsvRow row) {
    String text = row.text(column);
    T meaning = text.isEmpty() ? whenEmpty : meanings.get(text);
    if (meaning == null) {
      meaning = meanings.getOrDefault(fold(text), codes.get(code(text)));
    }
    if (meaning == null) {
      throw row.expected(column, choices());
    }
    return meaning;
  }

  /** Reads another column's cell with this column's spellings. Null if none matches. */
  @Nullable T find(CsvRow row, Column other) {
    return row.text(other).isEmpty() ? null : meanings.get(fold(row.text(other)));
  }

  String choices() {
    int last = usual.size() - 1;
    return String.join(", ", usual.subList(0, last)) + " or " + usual.get(last);
  }

  /**
   * Adds the ways to write one meaning.
   *
   * @param spellings separated by commas; the first is the one that errors suggest
   * @param numbers FIX's codes, and -1 for a sale. They are kept apart because folding drops a sign
   */
  private Spellings<T> add(T meaning, String spellings, int... numbers) {
    List<String> words = List.of(spellings.split(", "));
    usual.add(words.get(0));
    words.forEach(word -> meanings.put(fold(word), meaning));
    IntStream.of(numbers).forEach(number -> codes.put(number, meaning));
    return this;
  }

  private static String goodTill(String abbreviation, String... endings) {
    return Stream.of(endings)
        .map(ending -> ", good till %1$s, good til %1$s, good until %1$s".formatted(ending))
        .reduce(abbreviation, String::concat);
  }
}

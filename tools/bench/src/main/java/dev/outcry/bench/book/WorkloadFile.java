package dev.outcry.bench.book;

import static dev.outcry.book.OrderBook.NONE;
import static dev.outcry.v1.OrderType.ORDER_TYPE_MARKET;

import dev.outcry.book.OrderBook;
import dev.outcry.book.Side;
import dev.outcry.cli.Failure;
import dev.outcry.replay.file.OrderFile;
import dev.outcry.replay.rows.OrderRow;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.v1.TimeInForce;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Loads an order file, counting prices and quantities in the file's smallest decimal place. */
final class WorkloadFile {
  private static final int MAX_COMMANDS = 10_000_000;
  private static final int MAX_PLACES = 18;
  private static final Pattern NUMBER = Pattern.compile("\\d{1,18}");

  /** Above every id that {@link #NUMBER} matches. */
  private static final long FIRST_TEXT_ID = 1L << 62;

  private final WorkloadBuilder builder;
  private final int pricePlaces;
  private final int quantityPlaces;
  private final Map<String, Integer> accounts = new HashMap<>();
  private final Map<String, Long> textIds = new HashMap<>();
  private @Nullable String symbol;

  private WorkloadFile(Path file, int pricePlaces, int quantityPlaces) {
    builder = new WorkloadBuilder(file.getFileName().toString());
    this.pricePlaces = pricePlaces;
    this.quantityPlaces = quantityPlaces;
  }

  static Workload read(Path file, PrintWriter notes) {
    Failure.require(Files.isRegularFile(file), file + ": no such file");
    try {
      WorkloadBuilder read = new WorkloadFile(file, 0, 0).load(file);
      if (read.workload().size() == 0) {
        throw new UnreadableInputException("it has no command to run");
      }
      if (read.leftOut() > 0) {
        notes.println(
            "Left out, as the peers would not reject them: "
                + read.leftOut()
                + " invalid commands.");
      }
      return read.workload();
    } catch (UnreadableInputException e) {
      throw Failure.usage(file + ": " + e.getMessage());
    } catch (IOException e) {
      throw Failure.usage(file + ": it cannot be read (" + e + ")");
    }
  }

  /** Starts again when a row has more decimal places than all before it. */
  private WorkloadBuilder load(Path file) throws IOException {
    try (OrderFile rows = OrderFile.open(file)) {
      for (OrderRow row = rows.next(); row != null; row = rows.next()) {
        int prices = Math.max(pricePlaces, places(row.price()));
        int quantities = Math.max(quantityPlaces, places(row.quantity()));
        if (prices > pricePlaces || quantities > quantityPlaces) {
          return new WorkloadFile(file, prices, quantities).load(file);
        }
        add(row);
      }
    }
    return builder;
  }

  private void add(OrderRow row) {
    symbol = symbol == null ? row.symbol() : symbol;
    require(row, row.symbol().equals(symbol), "one symbol in the file");
    require(row, builder.workload().size() < MAX_COMMANDS, "at most " + MAX_COMMANDS + " commands");
    require(
        row, isPlain(row), "a plain GTC or IOC order, or a change to one: the peers have no other");
    int account = accounts.computeIfAbsent(row.account(), name -> accounts.size());
    require(
        row, account < OrderBook.MAX_ACCOUNTS, "at most " + OrderBook.MAX_ACCOUNTS + " accounts");
    long id =
        NUMBER.matcher(row.id()).matches()
            ? Long.parseLong(row.id())
            : textIds.computeIfAbsent(row.id(), text -> FIRST_TEXT_ID + textIds.size());
    long price = units(row, row.price(), pricePlaces);
    long quantity = units(row, row.quantity(), quantityPlaces);
    Side side = row.side() == dev.outcry.v1.Side.SIDE_BUY ? Side.BUY : Side.SELL;
    switch (row.action()) {
      case CANCEL -> builder.cancel(account, id);
      case REDUCE -> builder.reduce(account, id, quantity);
      case AMEND -> builder.amend(account, id, price, quantity);
      case REPLACE ->
          builder.replace(account, id, row.side().getNumber() == 0 ? null : side, price, quantity);
      default -> {
        if (row.type() == ORDER_TYPE_MARKET) {
          builder.placeMarket(account, id, side, quantity);
        } else {
          builder.place(
              account,
              id,
              side,
              price,
              quantity,
              row.timeInForce() != TimeInForce.TIME_IN_FORCE_IOC);
        }
      }
    }
  }

  private static boolean isPlain(OrderRow row) {
    boolean plainLife =
        switch (row.timeInForce()) {
          case TIME_IN_FORCE_UNSPECIFIED, TIME_IN_FORCE_GTC, TIME_IN_FORCE_IOC -> true;
          default -> false;
        };
    boolean mayTradeWithItself =
        switch (row.selfTradePrevention()) {
          case SELF_TRADE_PREVENTION_UNSPECIFIED, SELF_TRADE_PREVENTION_NONE -> true;
          default -> false;
        };
    return row.action().namesAnOrder()
        && plainLife
        && mayTradeWithItself
        && !row.postOnly()
        && row.display() == null
        && row.stopPrice() == null;
  }

  private static int places(@Nullable BigDecimal number) {
    return number == null ? 0 : Math.min(number.scale(), MAX_PLACES);
  }

  private static long units(OrderRow row, @Nullable BigDecimal number, int places) {
    try {
      return number == null ? NONE : number.movePointRight(places).longValueExact();
    } catch (ArithmeticException e) {
      throw new UnreadableInputException(row.line(), "expected numbers that fit in 64 bits");
    }
  }

  private static void require(OrderRow row, boolean condition, String expected) {
    if (!condition) {
      throw new UnreadableInputException(row.line(), "expected " + expected);
    }
  }
}

package dev.outcry.replay.file;

import dev.outcry.replay.rows.OrderRow;
import dev.outcry.replay.rows.RowAction;
import dev.outcry.replay.rows.RowSource;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.v1.Movement;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.Side;
import dev.outcry.wire.Amounts;
import dev.outcry.wire.Names;
import dev.outcry.wire.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * Streams the rows of an order file in bounded memory. It checks that a row can be read; whether
 * the order is a good one is for the exchange to say.
 */
public final class OrderFile implements RowSource {
  private static final Pattern ROUNDED_ID = Pattern.compile("\\d[.,]\\d+E\\+\\d\\d");
  private static final Set<String> NO_PRICE =
      Set.of("", "na", "nan", "null", "none", "mkt", "market");
  private static final Pattern NO_SPEND = Pattern.compile("[0.,]*");
  private static final int NOTED_COLUMNS = 20;

  private final InputStream bytes;
  private final CsvTable table;
  private final InstructionParser instructions;
  private final DecimalParser decimals;
  private final TimeParser times;
  private final List<Column> expected = new ArrayList<>(Column.OF_ORDERS);
  private boolean hasMovements;

  private OrderFile(InputStream bytes, Dialect dialect) throws IOException {
    this.bytes = bytes;
    table = CsvTable.open(TextInput.open(bytes, dialect.encoding()));
    instructions = new InstructionParser(table);
    decimals = new DecimalParser(table, dialect.decimalMark());
    times = new TimeParser(table, dialect);
    expected.add(Column.SPEND);
    if (table.header.has(Column.ACTION) && table.header.has(Column.ASSET)) {
      expected.addAll(Column.OF_MOVEMENTS);
    }
  }

  /** Opens a file, and works out how it is written. */
  public static OrderFile open(Path file) throws IOException {
    InputStream bytes = Files.newInputStream(file);
    try {
      return open(bytes, Dialect.DETECT);
    } catch (UnreadableInputException e) {
      bytes.close();
      throw e;
    }
  }

  /**
   * Reads as far as the header. Closing the result closes the stream.
   *
   * @throws UnreadableInputException if there is no usable header
   */
  public static OrderFile open(InputStream bytes, Dialect dialect) {
    try {
      return new OrderFile(bytes, dialect);
    } catch (IOException e) {
      throw new UnreadableInputException(1, TextInput.explain(e));
    }
  }

  @Override
  public @Nullable OrderRow next() {
    CsvRow row = table.next();
    if (row == null) {
      return null;
    }
    InstructionParser.Instruction instruction = instructions.read(row);
    RowAction action = instruction.action();
    Side side = instruction.side();
    Spellings.Kind kind = instruction.kind();
    checkNames(row, action);
    if (action == RowAction.NEW && side == Side.SIDE_UNSPECIFIED) {
      throw row.expected(Column.SIDE, Spellings.SIDE.choices());
    }
    if (action == RowAction.NEW && kind.stop() && row.text(Column.STOP_PRICE).isEmpty()) {
      throw row.expected(Column.STOP_PRICE, "the stop price of this stop order");
    }
    String spend = action == RowAction.NEW ? spend(row) : "";
    if ((action == RowAction.NEW && spend.isEmpty()) || action == RowAction.REDUCE) {
      row.required(Column.QUANTITY, "a decimal number");
    }
    return new OrderRow(
        row.line,
        action,
        row.text(Column.SYMBOL),
        name(row, Column.ACCOUNT),
        action.movesMoney() ? row.text(Column.ID) : name(row, Column.ID),
        side,
        kind.type(),
        price(row, kind.type()),
        decimals.read(row, Column.QUANTITY),
        decimals.read(row, Column.DISPLAY),
        decimals.read(row, Column.STOP_PRICE),
        instruction.timeInForce(),
        Spellings.POST_ONLY.read(row),
        Spellings.STP.read(row),
        times.read(row, Column.TIME),
        times.read(row, Column.EXPIRE_AT),
        spend,
        action.movesMoney() ? movement(row, action) : null);
  }

  /**
   * Beside a quantity, the cell is not read as a number: a funded instrument refuses the order
   * whatever it holds, and for any other it is an extra column.
   */
  private String spend(CsvRow row) {
    String text = row.text(Column.SPEND);
    if (text.isEmpty() || row.text(Column.QUANTITY).isEmpty()) {
      return amount(row, Column.SPEND);
    }
    return NO_SPEND.matcher(text).matches() ? "" : text;
  }

  private Movement movement(CsvRow row, RowAction action) {
    hasMovements = true;
    Movement.Builder movement =
        Movement.newBuilder()
            .setKind(action.movementKind)
            .setId(row.text(Column.ID))
            .setAsset(row.required(Column.ASSET, "an asset's code"));
    if (action == RowAction.CONFIRM_WITHDRAWAL || action == RowAction.VOID_WITHDRAWAL) {
      return movement.build();
    }
    row.required(Column.AMOUNT, "a decimal number");
    if (action == RowAction.TRANSFER) {
      row.required(Column.TO_ACCOUNT, "the account to pay");
      movement.setToAccount(name(row, Column.TO_ACCOUNT));
    }
    String account = name(row, Column.ACCOUNT);
    return movement
        .setAccount(account.isEmpty() ? OrderRow.SHARED_ACCOUNT : account)
        .setAmount(amount(row, Column.AMOUNT))
        .build();
  }

  private String amount(CsvRow row, Column column) {
    BigDecimal amount = decimals.read(row, column);
    return amount == null ? "" : Amounts.format(amount);
  }

  /** Programs that fill every cell give a market order a price of 0, or a word for none. */
  private @Nullable BigDecimal price(CsvRow row, OrderType type) {
    boolean market = type == OrderType.ORDER_TYPE_MARKET;
    if (market && NO_PRICE.contains(Spellings.fold(row.text(Column.PRICE)))) {
      return null;
    }
    BigDecimal price = decimals.read(row, Column.PRICE);
    return market && price != null && price.signum() == 0 ? null : price;
  }

  /** An accent typed on macOS and one typed elsewhere must make the same name. */
  private static String name(CsvRow row, Column column) {
    return Normalizer.normalize(row.text(column), Normalizer.Form.NFC);
  }

  private static void checkNames(CsvRow row, RowAction action) {
    String symbol = row.text(Column.SYMBOL);
    if (!symbol.isEmpty() && !Names.isSymbol(symbol)) {
      throw row.expected(Column.SYMBOL, "a symbol (" + Names.SYMBOL_RULE + ")");
    }
    String id = row.text(Column.ID);
    if (id.isEmpty() && action.namesAnOrder()) {
      throw row.expected(Column.ID, "the order's id");
    }
    if (id.isEmpty() && action.movesMoney()) {
      throw row.expected(Column.ID, "the movement's id");
    }
    if (id.indexOf('+') > 0 && ROUNDED_ID.matcher(id).matches()) {
      throw row.expected(Column.ID, "an id that a spreadsheet has not rounded (save it as text)");
    }
  }

  @Override
  public boolean isTimed() {
    return table.header.has(Column.TIME);
  }

  @Override
  public List<String> notes() {
    return noteOn(table.header.ignored(expected));
  }

  /** The columns of movements are extra ones too, if no row was a movement. */
  @Override
  public List<String> lastNotes() {
    List<Column> read = new ArrayList<>(expected);
    read.removeAll(hasMovements ? List.of() : Column.OF_MOVEMENTS);
    List<String> ignored = table.header.ignored(read);
    ignored.removeAll(table.header.ignored(expected));
    return noteOn(ignored);
  }

  private static List<String> noteOn(List<String> ignored) {
    String names =
        ignored.stream()
            .limit(NOTED_COLUMNS)
            .map(Printable::quote)
            .collect(Collectors.joining(", "));
    return ignored.isEmpty() ? List.of() : List.of("extra columns are ignored: " + names);
  }

  @Override
  public void close() {
    Uncheck.run(bytes::close);
  }
}

package dev.outcry.replay.lobster;

import dev.outcry.replay.file.TextInput;
import dev.outcry.replay.rows.OrderRow;
import dev.outcry.replay.rows.RowSource;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.wire.Names;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A LOBSTER message file or sample zip, as commands. Its rows name no symbol. */
public final class LobsterFile implements RowSource {
  private static final Pattern NAME = Pattern.compile("(.+?)_(\\d{4}-\\d\\d-\\d\\d)_.*");
  private static final ZoneId NASDAQ = ZoneId.of("America/New_York");
  private static final LocalDate UNDATED = LocalDate.of(2026, 1, 1);
  private static final long CENT = 100;

  private final SampleFiles sample;
  private final MessageSpool spool;
  private final @Nullable Charset encoding;
  private final CommandWriter commands;
  private final ExecutionScore score = new ExecutionScore();
  private final Matcher name;
  private final MessageTranslator translator;
  private final @Nullable NumberRows bookRows;
  private int levels;
  private boolean subPenny;
  private boolean started;

  private LobsterFile(SampleFiles sample, MessageSpool spool, @Nullable Charset encoding)
      throws IOException {
    this.sample = sample;
    this.spool = spool;
    this.encoding = encoding;
    name = NAME.matcher(sample.messages.name());
    commands = new CommandWriter(midnightNs(name));
    long messages = spoolMessages();
    SampleFiles.Part book = sample.book;
    if (book != null) {
      check(book, messages);
    }
    translator = new MessageTranslator(commands, spool.seal(), score);
    bookRows = book == null ? null : rowsOf(book);
  }

  /**
   * Reads and checks all of the input, since later messages reveal earlier orders.
   *
   * @param path where the bytes come from, for the name and the book file; null for a stream
   * @throws UnreadableInputException naming the line and column of a bad row
   */
  public static LobsterFile open(
      InputStream bytes, @Nullable Path path, @Nullable Charset encoding) {
    try (bytes) {
      SampleFiles sample = SampleFiles.open(bytes, path, encoding);
      MessageSpool spool = new MessageSpool();
      try {
        return new LobsterFile(sample, spool, encoding);
      } catch (IOException | RuntimeException e) {
        spool.close();
        sample.close();
        throw e;
      }
    } catch (IOException e) {
      throw new UnreadableInputException(TextInput.explain(e));
    }
  }

  /** The ticker in the message file's name. */
  @Override
  public Optional<String> symbol() {
    return name.matches() ? Optional.of(name.group(1)).filter(Names::isSymbol) : Optional.empty();
  }

  /** A cent, unless a visible price is finer. */
  @Override
  public Optional<BigDecimal> tick() {
    return Optional.of(BigDecimal.valueOf(1, subPenny ? LobsterMessage.PRICE_SCALE : 2));
  }

  public ExecutionScore score() {
    return score;
  }

  @Override
  public @Nullable OrderRow next() {
    try {
      OrderRow row = commands.poll();
      while (row == null) {
        List<MessageSpool.Entry> run = spool.nextRun();
        if (run.isEmpty()) {
          break;
        }
        translate(run);
        row = commands.poll();
      }
      return row;
    } catch (IOException e) {
      throw new UnreadableInputException(TextInput.explain(e));
    }
  }

  @Override
  public boolean isTimed() {
    return true;
  }

  @Override
  public List<String> notes() {
    return bookRows != null
        ? List.of()
        : List.of("no order-book file was found, so orders cancelled out of view stay in the book");
  }

  @Override
  public void close() {
    try (sample;
        spool) {
      if (bookRows != null) {
        bookRows.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void translate(List<MessageSpool.Entry> run) {
    if (bookRows == null) {
      translator.apply(run);
      return;
    }
    for (MessageSpool.Entry entry : run) {
      if (!bookRows.next()) {
        throw bookRows.problem("the file has changed while it was being read");
      }
      if (!started) {
        started = true;
        commands.begin(entry.message());
        translator.show(
            VisibleLevels.read(bookRows, levels, true).before(entry.message()),
            VisibleLevels.read(bookRows, levels, false).before(entry.message()));
      }
    }
    translator.apply(run);
    translator.show(
        VisibleLevels.read(bookRows, levels, true), VisibleLevels.read(bookRows, levels, false));
  }

  private long spoolMessages() throws IOException {
    long count = 0;
    String label = sample.isZip() ? sample.messages.name() : "";
    try (NumberRows rows =
        new NumberRows(label, sample.messages.bytes().get(), encoding, LobsterMessage::heading)) {
      for (; rows.next(); count++) {
        if (count == 0 && LobsterDetector.isBookRow(rows)) {
          throw rows.problem(
              "this is a LOBSTER order-book file; give its message file, and keep the two side by side");
        }
        LobsterMessage message = LobsterMessage.read(rows);
        subPenny |= message.touchesTheBook() && message.price() % CENT != 0;
        spool.append(message);
      }
      if (count == 0) {
        throw rows.problem("expected rows such as 34200.017,1,16113575,18,5853300,1, found none");
      }
    }
    return count;
  }

  private void check(SampleFiles.Part book, long messages) throws IOException {
    try (NumberRows rows = rowsOf(book)) {
      long count = 0;
      for (; rows.next(); count++) {
        levels = count == 0 ? VisibleLevels.levelsIn(rows) : levels;
        subPenny |= isSubPenny(VisibleLevels.read(rows, levels, false));
        subPenny |= isSubPenny(VisibleLevels.read(rows, levels, true));
      }
      if (count != messages) {
        throw rows.problem(
            "expected one row for each of the %s messages, found %s".formatted(messages, count));
      }
    }
  }

  private NumberRows rowsOf(SampleFiles.Part book) throws IOException {
    return new NumberRows(book.name(), book.bytes().get(), encoding, VisibleLevels::heading);
  }

  private static boolean isSubPenny(VisibleLevels view) {
    return view.sizes().keySet().stream().anyMatch(price -> price % CENT != 0);
  }

  // Counted back from noon, so that times match the wall clock on a day when the clocks change.
  private static long midnightNs(Matcher name) {
    try {
      LocalDate date = name.matches() ? LocalDate.parse(name.group(2)) : UNDATED;
      Instant noon = date.atTime(LocalTime.NOON).atZone(NASDAQ).toInstant();
      return Instant.EPOCH.until(noon.minus(Duration.ofHours(12)), ChronoUnit.NANOS);
    } catch (DateTimeException | ArithmeticException e) {
      throw new UnreadableInputException("the date in the file's name is not valid");
    }
  }
}

package dev.outcry.replay.lobster;

import com.google.common.io.Closer;
import dev.outcry.replay.file.TextInput;
import dev.outcry.replay.rows.OrderRow;
import dev.outcry.replay.rows.RowSource;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.wire.Names;
import java.io.IOException;
import java.io.InputStream;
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
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** A LOBSTER message file or sample zip, as commands. Its rows name no symbol. */
public final class LobsterFile implements RowSource {
  private static final Pattern NAME = Pattern.compile("(.+?)_(\\d{4}-\\d\\d-\\d\\d)_.*");
  private static final ZoneId NASDAQ = ZoneId.of("America/New_York");
  private static final LocalDate UNDATED = LocalDate.of(2026, 1, 1);
  private static final long CENT = 100;

  private final Closer closer;
  private final MessageSpool spool;
  private final @Nullable Charset encoding;
  private final CommandWriter commands;
  private final ExecutionScore score = new ExecutionScore();
  private final Matcher name;
  private final MessageTranslator translator;
  private final @Nullable NumberRows bookRows;
  private boolean subPenny;

  private LobsterFile(SampleFiles sample, @Nullable Charset encoding, Closer closer)
      throws IOException {
    this.encoding = encoding;
    this.closer = closer;
    spool = new MessageSpool(closer);
    name = NAME.matcher(sample.messages().name());
    commands = new CommandWriter(midnightNs(name));
    long messages = spoolMessages(sample.messages(), sample.zipped());
    SampleFiles.Part book = sample.book();
    if (book != null) {
      check(book, messages);
    }
    translator = new MessageTranslator(commands, spool.seal(), score);
    bookRows = book == null ? null : closer.register(rowsOf(book));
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
      Closer closer = Closer.create();
      try {
        return new LobsterFile(SampleFiles.open(bytes, path, encoding, closer), encoding, closer);
      } catch (IOException | RuntimeException e) {
        closer.close();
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
      while (commands.rows.isEmpty() && spool.hasNext()) {
        translator.translate(spool.nextRun(), bookRows);
      }
      return commands.rows.poll();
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
    Uncheck.run(closer::close);
  }

  private long spoolMessages(SampleFiles.Part file, boolean zipped) throws IOException {
    long count = 0;
    String label = zipped ? file.name() : "";
    try (NumberRows rows =
        new NumberRows(label, file.bytes().get(), encoding, LobsterMessage::heading)) {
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
        subPenny |= isSubPenny(VisibleLevels.read(rows, false));
        subPenny |= isSubPenny(VisibleLevels.read(rows, true));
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

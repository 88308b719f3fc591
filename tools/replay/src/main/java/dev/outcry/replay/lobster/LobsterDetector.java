package dev.outcry.replay.lobster;

import dev.outcry.replay.file.TextInput;
import dev.outcry.replay.rows.UnreadableInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/** Tells LOBSTER's files from order files by their first row of numbers. */
public final class LobsterDetector {
  private static final int MAX_PEEK_BYTES = 1 << 26;
  private static final Pattern TIME_OF_DAY = Pattern.compile("\\d{5}[.,]\\d+");
  private static final int MESSAGE_CELLS = 6;

  // LOBSTER's files have no header, but people add one. These are its first two headings.
  private static final Pattern FIRST_HEADINGS =
      Pattern.compile(
          "(?i)(time(stamp)?|sec(ond)?s?)[\\W_]*(\\(.*|s|sec(ond)?s?)?\n.*(type|event).*|ask.*\n.*");

  /** Ten cents. Lower "prices" are more likely the ids of an order file that has no header. */
  private static final long LOWEST_LIKELY_ASK = 1_000;

  private LobsterDetector() {}

  /**
   * Whether the input is for {@link LobsterFile}: messages, an order-book file, or any zip. It
   * leaves the stream where it was.
   *
   * @throws UnreadableInputException if the input is in a known binary format
   */
  public static boolean isLobster(BufferedInputStream bytes, @Nullable Charset encoding) {
    try {
      if (SampleFiles.isZip(bytes)) {
        return true;
      }
      bytes.mark(MAX_PEEK_BYTES);
      boolean found = startsAsLobster(CloseShieldInputStream.wrap(bytes), encoding);
      bytes.reset();
      // Clears the mark, or the stream would keep buffering everything that is read.
      bytes.mark(0);
      return found;
    } catch (IOException e) {
      throw new UnreadableInputException(TextInput.explain(e));
    }
  }

  /** Closes the stream. */
  static boolean startsAsLobster(InputStream bytes, @Nullable Charset encoding) throws IOException {
    try (NumberRows row = new NumberRows("", bytes, encoding, LobsterMessage::heading)) {
      // Under an order file's header, a row of FIX's codes can pass for a message.
      return passes(row::next)
          && isLobsterHeader(row.header())
          && (passes(() -> LobsterMessage.read(row)) || isBookRow(row) || isDamagedMessage(row));
    }
  }

  /** Whether the current row is one of an order-book file. */
  static boolean isBookRow(NumberRows row) {

    return passes(
        () -> {
          long bid = row.whole(2, Long.MIN_VALUE, Long.MAX_VALUE, LobsterMessage.PRICE);
          row.whole(0, Math.max(LOWEST_LIKELY_ASK, bid), Long.MAX_VALUE, LobsterMessage.PRICE);
          VisibleLevels.read(row, true);
          VisibleLevels.read(row, false);
        });
  }

  /** A damaged message counts, since LOBSTER's reader can then name the bad cell. */
  private static boolean isDamagedMessage(NumberRows row) {
    return row.count() >= MESSAGE_CELLS && TIME_OF_DAY.matcher(row.text(0)).matches();
  }

  private static boolean isLobsterHeader(List<String> header) {
    return header.isEmpty()
        || FIRST_HEADINGS
            .matcher(header.stream().limit(2).collect(Collectors.joining("\n")))
            .matches();
  }

  /** Ignores the error: the reader that is chosen afterwards reports it, with its line. */
  private static boolean passes(Runnable reading) {
    try {
      reading.run();
      return true;
    } catch (UnreadableInputException mismatch) {
      return false;
    }
  }
}

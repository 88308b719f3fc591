package dev.outcry.replay.file;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.ZstdIOException;
import com.github.luben.zstd.ZstdInputStream;
import com.google.common.base.CharMatcher;
import dev.outcry.replay.rows.UnreadableInputException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.csv.CSVException;
import org.jspecify.annotations.Nullable;

/**
 * The text of a file, decoded by its content and never by its name. One row can take only so much
 * of it, so that an unclosed quote cannot fill the memory.
 */
public final class TextInput extends FilterReader {
  private static final int MAX_ROW_CHARS = 1 << 20;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final Pattern SPACE = Pattern.compile("\\p{Z}");
  private static final Pattern HYPHEN = Pattern.compile("[\u2010\u2011\u2212]");
  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cf}\\p{InVariationSelectors}]");
  private static final CharMatcher BLANK = CharMatcher.forPredicate(TextInput::isBlank);

  private int rowChars;

  private TextInput(Reader text) {
    super(text);
  }

  /**
   * Undoes gzip or zstd. Bytes that do not decode become U+FFFD. A byte-order mark stays, and
   * overrides the given encoding.
   *
   * @throws UnreadableInputException naming the format, if it is a known binary one
   */
  public static TextInput open(InputStream bytes, @Nullable Charset encoding) throws IOException {
    InputStream in = new BufferedInputStream(bytes, BUFFER_BYTES);
    String packing = firstBytesInHex(in);
    if (packing.startsWith("1f8b")) {
      in =
          new BufferedInputStream(
              new GZIPInputStream(alwaysAvailable(in), BUFFER_BYTES), BUFFER_BYTES);
    } else if (packing.equals("28b52ffd")) {
      in = new BufferedInputStream(new ZstdInputStream(in), BUFFER_BYTES);
    }
    String start = firstBytesInHex(in);
    ForeignFormats.checkSignature(firstAvailableBytes(in));
    Charset marked = unicodeForm(start);
    Charset known = marked != null ? marked : encoding;
    if (known != null) {
      return new TextInput(new InputStreamReader(in, known));
    }
    // Without a byte after it, a final Windows-1252 letter looks like an unfinished UTF-8 sequence.
    InputStream ended = new SequenceInputStream(in, new ByteArrayInputStream(new byte[] {'\n'}));
    return new TextInput(new InputStreamReader(ended, new Utf8FallbackDecoder()));
  }

  public void startRow() {
    rowChars = 0;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    if (rowChars > MAX_ROW_CHARS) {
      throw new IOException("the row runs past a million characters; is a quote left open?");
    }
    int count = in.read(buffer, offset, length);
    rowChars += Math.max(count, 0);
    return count;
  }

  /** Why reading failed, for a person. */
  public static String explain(@Nullable IOException fault) {
    if (fault instanceof ZstdIOException) {
      return "its zstd data cannot be unpacked: " + fault.getMessage();
    } else if (fault instanceof CSVException) {
      return "expected a quoted cell to end with a quote, then a separator or the end of the line";
    }
    return fault == null || fault instanceof EOFException
        ? "the file is cut short"
        : String.valueOf(fault.getMessage());
  }

  /** The cell without anything invisible at either end. */
  public static String trim(String cell) {
    return BLANK.trimFrom(cell);
  }

  /** The cell with plain spaces, hyphens and minus signs, and no invisible characters. */
  public static String normalize(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) > '~') {
        String visible = INVISIBLE.matcher(cell).replaceAll("");
        return trim(HYPHEN.matcher(SPACE.matcher(visible).replaceAll(" ")).replaceAll("-"));
      }
    }
    return cell;
  }

  /** Leaves the stream, which must support a mark, where it was. */
  public static String firstBytesInHex(InputStream in) throws IOException {
    in.mark(4);
    byte[] start = in.readNBytes(4);
    in.reset();
    return HexFormat.of().formatHex(start);
  }

  // Beyond ASCII: no-break and zero-width spaces, and the byte-order marks of joined files.
  private static boolean isBlank(char c) {
    return c <= ' '
        || (c > '~' && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT));
  }

  private static @Nullable Charset unicodeForm(String start) {
    if (start.matches("fffe0000|..000000")) {
      return Charset.forName("UTF-32LE");
    } else if (start.matches("0000feff|000000..")) {
      return Charset.forName("UTF-32BE");
    } else if (start.matches("fffe.*|..00.*|......00")) {
      return UTF_16LE;
    } else if (start.matches("feff.*|00.*|....00..")) {
      return UTF_16BE;
    }
    return start.startsWith("efbbbf") ? UTF_8 : null;
  }

  /** One read only, so that a slow pipe's first rows do not wait for more. */
  private static byte[] firstAvailableBytes(InputStream in) throws IOException {
    byte[] start = new byte[ForeignFormats.SIGNATURE_BYTES];
    in.mark(start.length);
    int count = Math.max(0, in.read(start));
    in.reset();
    return Arrays.copyOf(start, count);
  }

  // GZIPInputStream drops the later members of a file if a pipe happens to be empty between them.
  private static InputStream alwaysAvailable(InputStream source) {
    return new FilterInputStream(source) {
      @Override
      public int available() {
        return 1;
      }
    };
  }
}

package dev.outcry.replay.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.outcry.replay.rows.UnreadableInputException;
import java.util.List;
import java.util.regex.Pattern;

/** Recognises common formats that are not order files, so that the error can name them. */
public final class ForeignFormats {
  /** How much of a file's start the signatures cover. */
  static final int SIGNATURE_BYTES = 512;

  private static final String EXPECTED = "replay reads a CSV order file or LOBSTER messages";
  private static final String EXPORT = "save its orders as CSV";
  private static final String UNPACK = "unpack it first";

  /** The start is a pattern over the file's bytes, one character each. */
  private record Signature(String start, String name, String advice) {}

  // A signature that starts with letters also includes a byte that no title line would have.
  private static final List<Signature> SIGNATURES =
      List.of(
          new Signature("DBN[\\x01-\\x08]", "Databento market data (DBN)", EXPECTED),
          new Signature("P\\*M\\x18.{4}DBZ", "Databento market data (DBZ)", EXPECTED),
          // The first message is a system event, after its length: 12 bytes, or 5 in version 4.
          new Signature("\\x00\\x0cS|\\x00\\x05T", "Nasdaq ITCH market data", EXPECTED),
          new Signature(
              "[\\xd4M][\\xc3<]\\xb2\\xa1|\\xa1\\xb2[\\xc3<][\\xd4M]|\\n\\r\\r\\n.{4}(M<\\+\\x1a|\\x1a\\+<M)",
              "a packet capture (pcap)", EXPECTED),
          new Signature("%PDF-", "a PDF document", EXPECTED),
          new Signature("\\x89PNG|\\xff\\xd8\\xff", "an image", EXPECTED),
          new Signature("PAR1[\\x00-\\x08\\x15]", "a Parquet file", EXPORT),
          new Signature("ARROW1\\x00", "an Arrow (Feather) file", EXPORT),
          new Signature("\\x89HDF", "an HDF5 file", EXPORT),
          new Signature("\\x93NUMPY", "a NumPy array", EXPORT),
          new Signature("\\x80[\\x02-\\x05]", "a Python pickle", EXPORT),
          new Signature("SQLite format 3\\x00", "an SQLite database", EXPORT),
          new Signature("\\xd0\\xcf\\x11\\xe0", "an Excel workbook (xls)", EXPORT),
          new Signature("PK\\x03\\x04", "a workbook or a zip archive", "expected CSV text"),
          new Signature("7z\\xbc\\xaf", "a 7z archive", UNPACK),
          new Signature("Rar!\\x1a", "a RAR archive", UNPACK),
          new Signature(".{257}ustar(\\x00|  \\x00)", "a tar archive", UNPACK),
          new Signature("BZh[1-9]1AY&SY", "compressed with bzip2", UNPACK),
          new Signature("\\xfd7zXZ", "compressed with xz", UNPACK),
          new Signature("\\x04\"M\\x18", "compressed with LZ4", UNPACK));

  private static final Pattern DATABENTO_FIELDS =
      Pattern.compile("(?=.*\\bts_event\\b).*\\b(rtype|publisher_id|ts_recv)\\b");

  private ForeignFormats() {}

  /** Throws if these first bytes of a file are those of a known binary format. */
  static void checkSignature(byte[] start) {
    String bytes = new String(start, ISO_8859_1);
    for (Signature signature : SIGNATURES) {
      if (Pattern.compile(signature.start(), Pattern.DOTALL).matcher(bytes).lookingAt()) {
        throw refusal(signature.name(), signature.advice());
      }
    }
  }

  /** Whether a line names Databento's fields, as its CSV header and its JSON records do. */
  static boolean hasDatabentoFields(String line) {
    return DATABENTO_FIELDS.matcher(line).lookingAt();
  }

  static UnreadableInputException databento() {
    return refusal("Databento market data", EXPECTED);
  }

  static UnreadableInputException binary() {
    return refusal("a binary file", EXPECTED);
  }

  /** For a zip that holds no LOBSTER messages, given its files' names without folders. */
  public static UnreadableInputException zip(List<String> names) {
    if (names.contains("workbook.xml") || names.contains("workbook.bin")) {
      return refusal("an Excel workbook (xlsx)", EXPORT);
    } else if (names.contains("content.xml")) {
      return refusal("an OpenDocument workbook (ods)", EXPORT);
    } else if (names.stream().anyMatch(name -> name.matches(".*\\.dbn(\\.zst)?"))) {
      return refusal("a zip of Databento market data (DBN)", EXPECTED);
    }
    return refusal("a zip archive with no LOBSTER message file in it", UNPACK);
  }

  private static UnreadableInputException refusal(String name, String advice) {
    return new UnreadableInputException("this is " + name + "; " + advice);
  }
}

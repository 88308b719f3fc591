package dev.outcry.replay.lobster;

import com.google.common.io.Closer;
import dev.outcry.replay.file.ForeignFormats;
import dev.outcry.replay.file.TextInput;
import dev.outcry.replay.rows.UnreadableInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;

/** A message file and its order-book file: in a zip, or side by side. */
record SampleFiles(Part messages, @Nullable Part book, boolean zipped) {
  /** A file's name without folders, and a way to open it. The book file can be reopened. */
  record Part(String name, IOSupplier<InputStream> bytes) {}

  private static final Pattern MESSAGE = Pattern.compile("(?i)(.*)message");

  /**
   * Recognises a zip by its content, and leaves it to the closer. The path is null for a stream.
   */
  static SampleFiles open(
      InputStream source, @Nullable Path path, @Nullable Charset encoding, Closer closer)
      throws IOException {
    InputStream bytes = new BufferedInputStream(source);
    if (isZip(bytes)) {
      return inside(closer.register(openZip(bytes, path)), encoding);
    }
    String name = path == null ? "" : String.valueOf(path.getFileName());
    return new SampleFiles(new Part(name, () -> bytes), path == null ? null : beside(path), false);
  }

  /** Leaves the stream, which must support a mark, where it was. */
  static boolean isZip(InputStream bytes) throws IOException {
    return TextInput.firstBytesInHex(bytes).equals("504b0304");
  }

  private static @Nullable Part beside(Path messages) {
    for (String name : bookNames(String.valueOf(messages.getFileName()))) {
      Path book = messages.resolveSibling(name);
      if (Files.isRegularFile(book)) {
        return new Part(name, () -> Files.newInputStream(book));
      }
    }
    return null;
  }

  // Latin-1 can decode any name, whatever wrote the archive.
  private static ZipFile openZip(InputStream bytes, @Nullable Path path) throws IOException {
    if (path != null && Files.isRegularFile(path)) {
      return new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1);
    }
    Path copy = Files.createTempFile("outcry", ".zip");
    try (OutputStream out = Files.newOutputStream(copy)) {
      bytes.transferTo(out);
      int mode = ZipFile.OPEN_READ | ZipFile.OPEN_DELETE;
      return new ZipFile(copy.toFile(), mode, StandardCharsets.ISO_8859_1);
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  private static SampleFiles inside(ZipFile zip, @Nullable Charset encoding) throws IOException {
    // macOS adds a hidden companion for each file.
    List<Part> parts =
        zip.stream()
            .map(
                e -> new Part(e.getName().replaceAll(".*[/\\\\]", ""), () -> zip.getInputStream(e)))
            .filter(part -> !part.name().isEmpty() && !part.name().startsWith("."))
            .toList();
    List<Part> found = parts.stream().filter(part -> !bookNames(part.name()).isEmpty()).toList();
    if (found.isEmpty()) {
      if (parts.size() != 1
          || !LobsterDetector.startsAsLobster(parts.get(0).bytes().get(), encoding)) {
        throw ForeignFormats.zip(parts.stream().map(Part::name).toList());
      }
      found = parts;
    }
    if (found.size() != 1) {
      throw new UnreadableInputException(
          "expected a zip with one file named like TICKER_DATE_START_END_message_LEVELS.csv, found "
              + found.size());
    }
    List<String> names = bookNames(found.get(0).name());
    Part book = parts.stream().filter(part -> names.contains(part.name())).findFirst().orElse(null);
    return new SampleFiles(found.get(0), book, true);
  }

  private static List<String> bookNames(String messageName) {
    Matcher word = MESSAGE.matcher(messageName);
    if (!word.lookingAt()) {
      return List.of();
    }
    String plain = word.replaceFirst("$1orderbook").replaceFirst("\\.gz$", "");
    return List.of(plain, plain + ".gz");
  }
}

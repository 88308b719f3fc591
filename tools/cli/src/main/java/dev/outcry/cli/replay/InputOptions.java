package dev.outcry.cli.replay;

import com.google.common.collect.Maps;
import dev.outcry.cli.Failure;
import dev.outcry.cli.TypedOnly;
import dev.outcry.cli.instruments.InstrumentsFile;
import dev.outcry.replay.file.Dialect;
import dev.outcry.replay.file.OrderFile;
import dev.outcry.replay.lobster.LobsterDetector;
import dev.outcry.replay.lobster.LobsterFile;
import dev.outcry.replay.rows.RowSource;
import dev.outcry.replay.run.ReplaySettings;
import dev.outcry.server.process.InstrumentListing;
import dev.outcry.v1.Instrument;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The file to replay, and the flags that say how to read it. */
final class InputOptions {
  private enum Format {
    ORDERS,
    LOBSTER
  }

  @Parameters(
      paramLabel = "FILE",
      description = "CSV, plain, gzip or zstd, or a LOBSTER zip; - for standard input.")
  private String file = "";

  @Option(
      names = "--format",
      paramLabel = "orders|lobster",
      description = "What FILE holds. Default: told from its content.")
  private @Nullable Format format;

  @Option(
      names = "--symbol",
      paramLabel = "SYMBOL",
      description = "For rows that name none. Default: TEST, or the ticker in a LOBSTER name.")
  private @Nullable String symbol;

  @TypedOnly
  @Option(
      names = "--instruments",
      paramLabel = "FILE",
      description =
          "A YAML or JSON file of assets and instruments to list first. OUTCRY_INSTRUMENTS is not read.")
  private @Nullable Path instrumentsFile;

  @Option(
      names = "--tick",
      paramLabel = "STEP",
      description = "The price step of symbols not yet listed. Default: 0.01.")
  private @Nullable BigDecimal tick;

  @Option(names = "--lot", paramLabel = "STEP", description = "Their quantity step. Default: 1.")
  private BigDecimal lot = BigDecimal.ONE;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "For a file that is neither Unicode nor Windows-1252.")
  private @Nullable Charset encoding;

  @Option(
      names = "--decimal-mark",
      paramLabel = "point|comma",
      description = "How to read numbers such as 1,000.")
  private Dialect.@Nullable DecimalMark decimalMark;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      description = "How to read dates such as 02/03/2026.")
  private Dialect.@Nullable DateOrder dateOrder;

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "Of times that have no offset. Default: UTC.")
  private ZoneId zone = ZoneOffset.UTC;

  /** Returns the input's name, for messages. */
  String name() {
    return isPiped() ? "standard input" : file;
  }

  @Nullable String symbol() {
    return symbol;
  }

  boolean isAt(Path path) throws IOException {
    return !isPiped() && Files.exists(path) && Files.isSameFile(Path.of(file), path);
  }

  RowSource open() {
    try {
      var bytes = new BufferedInputStream(isPiped() ? System.in : new FileInputStream(file));
      boolean lobster =
          format == null ? LobsterDetector.isLobster(bytes, encoding) : format == Format.LOBSTER;
      return lobster
          ? LobsterFile.open(bytes, isPiped() ? null : Path.of(file), encoding)
          : OrderFile.open(bytes, new Dialect(encoding, decimalMark, dateOrder, zone));
    } catch (FileNotFoundException e) {
      throw Failure.usage("cannot read " + e.getMessage());
    }
  }

  /** Returns the replay's settings. Where a flag was not given, the open file supplies it. */
  ReplaySettings settings(RowSource rows, double commandsPerSecond, boolean oneByOne) {
    InstrumentListing listing = InstrumentsFile.readIfGiven(instrumentsFile);
    try {
      return new ReplaySettings(
          Objects.requireNonNullElse(symbol, rows.symbol().orElse("TEST")),
          Objects.requireNonNullElse(tick, rows.tick().orElse(new BigDecimal("0.01"))),
          lot,
          commandsPerSecond,
          oneByOne,
          listing.assets(),
          Maps.uniqueIndex(listing.instruments(), Instrument::getSymbol));
    } catch (IllegalArgumentException e) {
      throw Failure.usage("--" + e.getMessage());
    }
  }

  private boolean isPiped() {
    return file.equals("-");
  }
}

package dev.outcry.cli.replay;

import dev.outcry.cli.Failure;
import dev.outcry.replay.file.OrderFile;
import dev.outcry.replay.lobster.LobsterDetector;
import dev.outcry.replay.lobster.LobsterFile;
import dev.outcry.replay.rows.RowSource;
import dev.outcry.replay.run.ReplaySettings;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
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

  @Option(
      names = "--tick",
      paramLabel = "STEP",
      description = "The price step of symbols not yet listed. Default: 0.01.")
  private @Nullable BigDecimal tick;

  @Option(names = "--lot", paramLabel = "STEP", description = "Their quantity step. Default: 1.")
  private BigDecimal lot = BigDecimal.ONE;

  @Mixin private DialectOptions dialect = new DialectOptions();

  /** For messages. */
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
      Charset encoding = dialect.dialect().encoding();
      boolean lobster =
          format == null ? LobsterDetector.isLobster(bytes, encoding) : format == Format.LOBSTER;
      return lobster
          ? LobsterFile.open(bytes, isPiped() ? null : Path.of(file), encoding)
          : OrderFile.open(bytes, dialect.dialect());
    } catch (FileNotFoundException e) {
      throw Failure.usage("cannot read " + e.getMessage());
    }
  }

  /** The flags, with what the open file says in place of those that were not given. */
  ReplaySettings settings(RowSource rows, double commandsPerSecond) {
    try {
      return new ReplaySettings(
          Objects.requireNonNullElse(symbol, rows.symbol().orElse("TEST")),
          Objects.requireNonNullElse(tick, rows.tick().orElse(new BigDecimal("0.01"))),
          lot,
          commandsPerSecond);
    } catch (IllegalArgumentException e) {
      throw Failure.usage("--" + e.getMessage());
    }
  }

  private boolean isPiped() {
    return file.equals("-");
  }
}

package dev.outcry.cli.watch;

import dev.outcry.binance.BinanceSettings;
import dev.outcry.cli.Failure;
import java.net.URI;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where Binance is. */
final class BinanceOptions {
  private static final String REST = "https://api.binance.com";
  private static final String STREAM = "wss://stream.binance.com:9443";

  @Option(
      names = "--binance-rest",
      paramLabel = "URL",
      description = "The base of Binance's REST API. Default: " + REST + ".")
  private @Nullable URI rest;

  @Option(
      names = "--binance-stream",
      paramLabel = "URL",
      description = "The base of its WebSocket streams. Default: " + STREAM + ".")
  private @Nullable URI stream;

  BinanceSettings settings(String symbol) {
    // A snapshot from one server cannot be continued with the stream of another.
    if ((rest == null) != (stream == null)) {
      throw Failure.usage("give both --binance-rest and --binance-stream, or neither");
    }
    try {
      return BinanceSettings.of(
          symbol,
          Objects.requireNonNullElse(rest, URI.create(REST)),
          Objects.requireNonNullElse(stream, URI.create(STREAM)));
    } catch (IllegalArgumentException e) {
      throw Failure.usage(String.valueOf(e.getMessage()));
    }
  }
}

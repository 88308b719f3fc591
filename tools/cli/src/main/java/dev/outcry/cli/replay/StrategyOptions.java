package dev.outcry.cli.replay;

import dev.outcry.backtest.host.StrategyLoader;
import dev.outcry.cli.Failure;
import dev.outcry.replay.strategy.Parameters;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The flags that choose a strategy and set it up. */
final class StrategyOptions {
  @Option(
      names = "--strategy",
      required = true,
      paramLabel = "NAME",
      description = "twap (the example), a .java file, or a class's full name.")
  private String name = "";

  @Option(
      names = "--class-path",
      paramLabel = "JAR|DIR",
      description = "Where the class is, and what it needs. May be repeated.")
  private List<Path> classPath = new ArrayList<>();

  @Option(
      names = "--param",
      paramLabel = "NAME=VALUE",
      description = "A setting of the strategy. May be repeated.")
  private Map<String, String> parameters = new LinkedHashMap<>();

  StrategyLoader.Loaded load() {
    try {
      return StrategyLoader.load(name, classPath, parameters);
    } catch (IllegalArgumentException e) {
      throw Failure.usage("--strategy: " + e.getMessage());
    }
  }

  /** Reads a flag's span of time. */
  static Duration span(String flag, String text) {
    try {
      return Parameters.parseDuration(text);
    } catch (IllegalArgumentException e) {
      throw Failure.usage(flag + ": " + e.getMessage());
    }
  }
}

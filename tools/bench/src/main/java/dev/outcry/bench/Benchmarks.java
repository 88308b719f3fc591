package dev.outcry.bench;

import dev.outcry.bench.book.BookBenchmark;
import dev.outcry.bench.exchange.CostBenchmark;
import dev.outcry.bench.exchange.LatencyBenchmark;
import dev.outcry.bench.exchange.MoneyBenchmark;
import dev.outcry.bench.exchange.RecorderBenchmark;
import dev.outcry.bench.exchange.ThroughputBenchmark;
import dev.outcry.bench.exchange.UnfundedBenchmark;
import dev.outcry.bench.history.PagesBenchmark;
import dev.outcry.bench.operations.BalancesBenchmark;
import dev.outcry.bench.operations.CodecsBenchmark;
import dev.outcry.bench.operations.OperationsBenchmark;
import dev.outcry.bench.scaling.ScalingBenchmark;
import dev.outcry.cli.Failure;
import dev.outcry.wire.Printable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** Runs the benchmark that the first argument names. */
@Command(
    name = "tools/bench/run",
    description = "Run a benchmark. Each prints a table and ends with a line ratio=NUMBER.",
    footer = {
      "%nchaos, failover, saturation, upgrade and soak run on separate processes. Each has its own --help.",
      "BENCH_JAVA_OPTS replaces the JVM's heap and collector options."
    },
    synopsisSubcommandLabel = "BENCHMARK",
    subcommands = {
      BookBenchmark.class,
      ThroughputBenchmark.class,
      LatencyBenchmark.class,
      MoneyBenchmark.class,
      UnfundedBenchmark.class,
      RecorderBenchmark.class,
      PagesBenchmark.class,
      BalancesBenchmark.class,
      OperationsBenchmark.class,
      CodecsBenchmark.class,
      CostBenchmark.class,
      ScalingBenchmark.class
    })
public final class Benchmarks {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Benchmarks() {}

  public static void main(String[] arguments) {
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Benchmarks())
        .setExpandAtFiles(false)
        .setExecutionExceptionHandler(Benchmarks::explain);
  }

  private static int explain(Exception thrown, CommandLine command, ParseResult parsed)
      throws Exception {
    if (thrown instanceof Failure failure) {
      command.getErr().println("bench: " + Printable.escape(String.valueOf(failure.getMessage())));
      return failure.exitStatus();
    }
    throw thrown;
  }
}

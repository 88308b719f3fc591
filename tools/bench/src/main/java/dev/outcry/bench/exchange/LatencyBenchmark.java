package dev.outcry.bench.exchange;

import dev.outcry.bench.report.ResultTable;
import dev.outcry.bench.report.Rounds;
import dev.outcry.cli.Failure;
import dev.outcry.cli.Subcommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.DoubleSupplier;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "latency",
    description = {
      "From an order's intended send time to its outcome, at several rates, against one bare Kafka",
      "hop at 1,000 records a second. The ratio is of the medians, ours at 10,000 a second."
    })
public final class LatencyBenchmark extends Subcommand implements Callable<Integer> {
  private static final int RATE = 10_000;
  private static final int BARE_RATE = 1000;
  private static final List<Integer> OTHER_RATES =
      List.of(1000, 30_000, 100_000, 200_000, 400_000, 800_000, 1_600_000);
  private static final double SATURATED_MS = 100;

  @Option(
      names = "--millis",
      paramLabel = "N",
      description = "The length of each round (default: ${DEFAULT-VALUE}).")
  int millis = 2000;

  @Option(names = "--plot", paramLabel = "FILE", description = "Also draw the results, as SVG.")
  @Nullable Path plot;

  @Mixin private ExchangeBenchmarkOptions options = new ExchangeBenchmarkOptions();
  @Mixin private Rounds rounds = new Rounds().withoutCollecting();

  private final SortedMap<Integer, Histogram> ours = new TreeMap<>();
  private final Histogram hop = new Histogram(3);

  @Override
  public Integer call() throws IOException {
    Failure.require(millis >= 10, "--millis must be at least 10");
    try (Servers servers = new Servers()) {
      servers.startHere(options.partitions, options.recording);
      try (RoundTrip exchange = new SdkRoundTrip(servers);
          RoundTrip bare = BareKafka.hop(servers.kafka())) {
        double[] medians = compare(exchange, bare);
        sweep(exchange);
        report(medians[0] / medians[1]);
      }
    }
    return 0;
  }

  private double[] compare(RoundTrip exchange, RoundTrip bare) {
    err().println("Warming up...");
    // Different rates take different code paths, so all are compiled before any is measured.
    exchange.flood(250 * millis);
    options.warm(
        () -> {
          exchange.sendAtRate(RATE, 3 * millis);
          bare.sendAtRate(3 * BARE_RATE, millis);
        });
    Histogram all = new Histogram(3);
    List<DoubleSupplier> measurements =
        List.of(
            () -> addTo(all, exchange.sendAtRate(RATE, millis)),
            () -> addTo(hop, bare.sendAtRate(BARE_RATE, millis)));
    rounds.warm(measurements);
    all.reset();
    hop.reset();
    ours.put(RATE, all);
    err().println("Measuring " + options.describe() + "...");
    return rounds.medians(measurements);
  }

  private void sweep(RoundTrip exchange) {
    for (int rate : OTHER_RATES) {
      ours.put(rate, exchange.sendAtRate(rate, millis));
      if (median(ours.get(rate)) > SATURATED_MS) {
        return;
      }
    }
  }

  private void report(double ratio) throws IOException {
    ResultTable table =
        new ResultTable(
            options.describe(), "a second", "p50 ms", "p99 ms", "p99.9 ms", "p99 over the hop's");
    addRow(table, "one bare Kafka hop", BARE_RATE, hop);
    ours.forEach((rate, latencies) -> addRow(table, "order to outcome", rate, latencies));
    if (plot != null) {
      Files.writeString(plot, LatencyPlot.draw(ours, hop));
    }
    table.print(out(), ratio);
  }

  private void addRow(ResultTable table, String path, int rate, Histogram latencies) {
    double p99 = millis(latencies, 99);
    table.add(path, rate, median(latencies), p99, millis(latencies, 99.9), p99 / millis(hop, 99));
  }

  /** Adds a round's latencies to all the others, and returns its median. */
  static double addTo(Histogram all, Histogram round) {
    all.add(round);
    return median(round);
  }

  private static double median(Histogram latencies) {
    return millis(latencies, 50);
  }

  static double millis(Histogram latencies, double percentile) {
    return latencies.getValueAtPercentile(percentile) / 1e6;
  }
}

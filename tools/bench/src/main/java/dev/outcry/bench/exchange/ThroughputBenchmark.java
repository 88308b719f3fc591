package dev.outcry.bench.exchange;

import dev.outcry.bench.report.ResultTable;
import dev.outcry.bench.report.Rounds;
import dev.outcry.cli.Failure;
import dev.outcry.cli.Subcommand;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.DoubleSupplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "throughput",
    description = {
      "Commands a second through the whole exchange, with both feeds on, against a bare",
      "produce-and-consume loop on the same broker. All of it shares this JVM and these cores."
    })
public final class ThroughputBenchmark extends Subcommand implements Callable<Integer> {
  @Option(
      names = "--commands",
      paramLabel = "N",
      description = "In each round (default: ${DEFAULT-VALUE}).")
  int commands = 2_000_000;

  @Mixin private ExchangeBenchmarkOptions options = new ExchangeBenchmarkOptions();
  @Mixin private Rounds rounds = new Rounds().withoutCollecting();

  @Override
  public Integer call() throws IOException {
    Failure.require(commands >= 1000, "--commands must be at least 1000");
    try (Servers servers = new Servers()) {
      servers.startHere(options.partitions, options.recording);
      try (SdkRoundTrip exchange = new SdkRoundTrip(servers);
          RoundTrip loop = BareKafka.loop(servers.kafka());
          RoundTrip batches = BareKafka.loopOfLargeBatches(servers.kafka())) {
        err().println("Warming up and measuring " + options.describe() + "...");
        List<DoubleSupplier> floods =
            List.of(
                () -> exchange.flood(commands),
                () -> loop.flood(commands),
                () -> batches.flood(commands));
        options.warm(() -> exchange.flood(commands));
        double[] rates = measure(floods);
        ResultTable table =
            new ResultTable(options.describe(), "a second", "of the loop", "of large batches");
        addRow(table, "exchange, through the SDK", rates[0], rates);
        addRow(table, "exchange, one request a message", measureSimple(servers, exchange), rates);
        addRow(table, "bare Kafka loop, default batches", rates[1], rates);
        addRow(table, "bare Kafka loop, 128 KiB batches", rates[2], rates);
        table.print(out(), rates[0] / rates[1]);
      }
    }
    return 0;
  }

  private static void addRow(ResultTable table, String path, double rate, double[] rates) {
    table.add(path, Math.round(rate), rate / rates[1], rate / rates[2]);
  }

  /** Runs last, after closing the SDK's stream, which would also get this account's reports. */
  private double measureSimple(Servers servers, SdkRoundTrip exchange) {
    exchange.close();
    try (RoundTrip simple = new SimpleClient(servers, exchange.flow())) {
      return measure(List.of(() -> simple.flood(commands / 8)))[0];
    }
  }

  private double[] measure(List<DoubleSupplier> measurements) {
    rounds.warm(measurements);
    return rounds.medians(measurements);
  }
}

package dev.outcry.bench.exchange;

import static dev.outcry.bench.exchange.LatencyBenchmark.addTo;
import static dev.outcry.bench.exchange.LatencyBenchmark.millis;

import com.google.common.io.Closer;
import dev.outcry.bench.report.ResultTable;
import dev.outcry.bench.report.Rounds;
import dev.outcry.cli.Failure;
import dev.outcry.cli.Subcommand;
import dev.outcry.v1.Instrument;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.DoubleSupplier;
import org.HdrHistogram.Histogram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "unfunded",
    description = {
      "The latency of four funded accounts while one with no money sends 10,000 orders a second,",
      "against theirs while a funded one sends the same. The ratio is of the medians."
    })
public final class UnfundedBenchmark extends Subcommand implements Callable<Integer> {
  private static final int FLOOD_RATE = 10_000;
  private static final int OTHER_ACCOUNTS = 4;
  private static final int RATE_OF_EACH = 250;
  private static final Executor OWN_THREAD = task -> new Thread(task, "quoting").start();

  @Option(
      names = "--millis",
      paramLabel = "N",
      description = "The length of each round (default: ${DEFAULT-VALUE}).")
  int millis = 1000;

  @Mixin private ExchangeBenchmarkOptions options = ExchangeBenchmarkOptions.forMoney();
  @Mixin private Rounds rounds = new Rounds().measuring(25).withoutCollecting();

  private final List<QuotingAccounts> others = new ArrayList<>();

  /** The latencies while one account floods the exchange. */
  private final class Flooding implements DoubleSupplier {
    private final FloodingAccount flooder;
    private final Histogram ofFlooder = new Histogram(3);
    private final Histogram ofOthers = new Histogram(3);

    Flooding(FloodingAccount flooder) {
      this.flooder = flooder;
    }

    /** Runs a round, and returns the other accounts' median in milliseconds. */
    @Override
    public double getAsDouble() {
      List<CompletableFuture<Histogram>> quoting =
          others.stream().map(UnfundedBenchmark.this::startQuoting).toList();
      ofFlooder.add(flooder.sendAtRate(FLOOD_RATE, millis));
      Histogram round = new Histogram(3);
      quoting.forEach(latencies -> round.add(latencies.join()));
      return addTo(ofOthers, round);
    }

    void reset() {
      ofFlooder.reset();
      ofOthers.reset();
    }

    void addRow(ResultTable table, String name, double median) {
      table.add(name, median, millis(ofOthers, 99), millis(ofFlooder, 50), millis(ofFlooder, 99));
    }
  }

  @Override
  public Integer call() throws IOException {
    Failure.require(millis >= 10, "--millis must be at least 10");
    try (Servers servers = new Servers();
        Closer clients = Closer.create()) {
      servers.startHere(options.partitions, options.recording);
      List<Instrument> instruments;
      try (var client = servers.connect()) {
        instruments = MarketSetup.listFunded(client, MarketSetup.inCents("MONEY"));
      }
      servers.requireSpread(instruments);
      for (int i = 0; i < OTHER_ACCOUNTS; i++) {
        others.add(clients.register(new QuotingAccounts(servers, instruments, "maker" + i, 1, i)));
      }
      var unfunded = clients.register(new FloodingAccount(servers, instruments, "unfunded"));
      var funded = clients.register(new FloodingAccount(servers, instruments, "funded"));
      others.forEach(QuotingAccounts::deposit);
      funded.deposit();
      compare(new Flooding(unfunded), new Flooding(funded));
    }
    return 0;
  }

  private CompletableFuture<Histogram> startQuoting(QuotingAccounts account) {
    return CompletableFuture.supplyAsync(
        () -> account.sendAtRate(RATE_OF_EACH, millis), OWN_THREAD);
  }

  private void compare(Flooding unfunded, Flooding funded) {
    List<DoubleSupplier> measurements = List.of(unfunded, funded);
    err().println("Warming up...");
    options.warm(() -> rounds.runOnce(measurements));
    rounds.warm(measurements);
    unfunded.reset();
    funded.reset();
    err().println("Measuring " + options.describe() + "...");
    double[] medians = rounds.medians(measurements);
    checkRefusals(unfunded.flooder, funded.flooder);

    ResultTable table =
        new ResultTable(
            "10,000 orders a second from", "others' p50 ms", "p99 ms", "its own p50 ms", "p99 ms");
    unfunded.addRow(table, "an account with no money", medians[0]);
    funded.addRow(table, "a funded account", medians[1]);
    table.print(out(), medians[0] / medians[1]);
  }

  private void checkRefusals(FloodingAccount unfunded, FloodingAccount funded) {
    if (unfunded.refusedForMoney.get() != unfunded.sent()) {
      throw Failure.failed("an order of the account with no money was not refused for that");
    }
    if (funded.rejected.get() > 0 || others.stream().anyMatch(o -> o.refusedForMoney.get() > 0)) {
      throw Failure.failed("an order of a funded account was refused");
    }
  }
}

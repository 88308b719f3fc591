package dev.outcry.bench.exchange;

import dev.outcry.bench.report.ResultTable;
import dev.outcry.bench.report.Rounds;
import dev.outcry.cli.Failure;
import dev.outcry.cli.Subcommand;
import dev.outcry.client.OutcryClient;
import dev.outcry.runtime.Meters;
import dev.outcry.v1.AssetReconciliation;
import dev.outcry.v1.Instrument;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.DoubleSupplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "money",
    description = {
      "Commands a second of many accounts that quote in eight symbols with one quote asset, against",
      "the same requests in eight symbols without assets. Also counts the orders that wait for a move."
    })
public final class MoneyBenchmark extends Subcommand implements Callable<Integer> {
  /** As many as one stream may follow. */
  private static final int MAX_ACCOUNTS = 10_000;

  private static final long SEED = 1;

  /** What has happened with money so far. */
  private record Counts(
      long requests, long orders, long trades, long waits, long delayed, long moves, long refused) {
    Counts since(Counts start) {
      return new Counts(
          requests - start.requests,
          orders - start.orders,
          trades - start.trades,
          waits - start.waits,
          delayed - start.delayed,
          moves - start.moves,
          refused - start.refused);
    }

    double waitsPerThousandOrders() {
      return 1000.0 * waits / Math.max(1, orders);
    }

    double delayedPerThousandRequests() {
      return 1000.0 * delayed / Math.max(1, requests);
    }
  }

  @Option(
      names = "--commands",
      paramLabel = "N",
      description = "In each round (default: ${DEFAULT-VALUE}).")
  int commands = 500_000;

  @Option(
      names = "--accounts",
      paramLabel = "N",
      description = "That quote (default: ${DEFAULT-VALUE}).")
  int accounts = 1000;

  @Mixin private ExchangeBenchmarkOptions options = ExchangeBenchmarkOptions.forMoney();
  @Mixin private Rounds rounds = new Rounds().measuring(11).withoutCollecting();

  @Override
  public Integer call() throws IOException {
    Failure.require(commands >= 1000, "--commands must be at least 1000");
    Failure.require(
        accounts >= 1 && accounts <= MAX_ACCOUNTS, "--accounts must be from 1 to " + MAX_ACCOUNTS);
    try (Servers servers = new Servers()) {
      servers.startHere(options.partitions, options.recording);
      try (OutcryClient client = servers.connect()) {
        List<Instrument> withAssets = MarketSetup.listFunded(client, MarketSetup.inCents("MONEY"));
        List<Instrument> without = MarketSetup.list(client, MarketSetup.inCents("PLAIN"));
        servers.requireSpread(withAssets);
        servers.requireSpread(without);
        try (var funded = new QuotingAccounts(servers, withAssets, "money", accounts, SEED);
            var plain = new QuotingAccounts(servers, without, "plain", accounts, SEED)) {
          funded.deposit();
          compare(funded, plain);
        }
      }
    }
    return 0;
  }

  private void compare(QuotingAccounts funded, QuotingAccounts plain) {
    List<DoubleSupplier> floods =
        List.of(() -> funded.flood(commands), () -> plain.flood(commands));
    Counts start = count(funded);
    err().println("Warming up...");
    options.warm(() -> rounds.runOnce(floods));
    rounds.warm(floods);
    Counts warm = count(funded);
    err().println("Measuring " + options.describe() + "...");
    double[] rates = rounds.medians(floods);
    Counts end = count(funded);
    if (end.refused() == 0 && !funded.tradedLike(plain)) {
      throw Failure.failed("the same requests made different trades with money and without");
    }
    report(rates, warm.since(start), end.since(warm));
  }

  private static Counts count(QuotingAccounts funded) {
    long moves = 0;
    for (AssetReconciliation asset : funded.client.treasury().reconcile()) {
      if (asset.getDifferencesCount() > 0) {
        throw Failure.failed(asset.getAsset() + " does not reconcile: " + asset.getDifferences(0));
      }
      moves += asset.getMoves();
    }
    return new Counts(
        funded.sent(),
        funded.orders(),
        funded.fills.get() / 2,
        counter("outcry.gateway.funds.waits"),
        counter("outcry.gateway.funds.delayed"),
        moves,
        funded.refusedForMoney.get());
  }

  /** Throws if there is no such counter, which would otherwise read as no waits. */
  private static long counter(String name) {
    return Math.round(Meters.registry().get(name).counter().count());
  }

  private void report(double[] rates, Counts warmUp, Counts measured) {
    ResultTable table =
        new ResultTable(accounts + " accounts, " + options.describe(), "measured", "warm-up");
    table.add("commands a second, with money", Math.round(rates[0]), "");
    table.add("commands a second, without", Math.round(rates[1]), "");
    table.add("requests with money", measured.requests(), warmUp.requests());
    table.add("orders among them", measured.orders(), warmUp.orders());
    table.add("trades", measured.trades(), warmUp.trades());
    table.add("moves between partitions", measured.moves(), warmUp.moves());
    table.add("orders that waited for a move", measured.waits(), warmUp.waits());
    table.add(
        "  in 1,000 orders", measured.waitsPerThousandOrders(), warmUp.waitsPerThousandOrders());
    table.add("pauses of requests behind one", measured.delayed(), warmUp.delayed());
    table.add(
        "  in 1,000 requests",
        measured.delayedPerThousandRequests(),
        warmUp.delayedPerThousandRequests());
    table.add("orders refused for money", measured.refused(), warmUp.refused());
    table.print(out(), rates[0] / rates[1]);
  }
}

package dev.outcry.bench.exchange;

import com.google.common.math.Stats;
import dev.outcry.bench.history.Databases;
import dev.outcry.bench.report.ResultTable;
import dev.outcry.cli.Failure;
import dev.outcry.cli.Subcommand;
import dev.outcry.client.OutcryClient;
import dev.outcry.history.Database;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.history.RecordedPosition;
import dev.outcry.history.SqlDialect;
import dev.outcry.runtime.Platform;
import dev.outcry.v1.Instrument;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "history",
    description = {
      "A recorder process with a small heap, on each database: the commands a second at which it",
      "records a log from its start, and then how far it trails live trading. The ratio is the",
      "slower database's speed over --rate."
    })
public final class RecorderBenchmark extends Subcommand implements Callable<Integer> {
  private static final String HEAP = "-Xmx256m";
  private static final long SAMPLE_MS = 100;
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @Option(
      names = "--commands",
      paramLabel = "N",
      description = "In the log before a recorder starts (default: ${DEFAULT-VALUE}).")
  int commands = 5_000_000;

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "Commands a second of live trading (default: ${DEFAULT-VALUE}).")
  int rate = 50_000;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "Of live trading (default: ${DEFAULT-VALUE}).")
  int seconds = 90;

  @Option(
      names = "--bursts",
      description =
          "Send the live trading in ten bursts a second, not evenly, which costs the exchange less CPU.")
  boolean bursts;

  @Option(
      names = "--accounts",
      paramLabel = "N",
      description = "That quote (default: ${DEFAULT-VALUE}).")
  int accounts = 1000;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "For the eight symbols (default: ${DEFAULT-VALUE}).")
  int partitions = 1;

  @Mixin private Databases.Choice choice;

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    Failure.requireWithin("--commands", commands, 1000, 1_000_000_000);
    Failure.requireWithin("--rate", rate, 1, 10_000_000);
    Failure.requireWithin("--seconds", seconds, 1, 86_400);
    Failure.requireWithin("--accounts", accounts, 1, 10_000);
    Servers.build();
    var table =
        new ResultTable(
            "",
            "commands a second",
            "lag in thirds, s",
            "worst lag",
            "rows a command",
            "bytes a command");
    double slowest = Double.MAX_VALUE;
    try (var databases = new Databases(choice)) {
      for (SqlDialect kind : choice.kinds) {
        slowest = Math.min(slowest, measure(kind, databases.create(kind), table));
      }
    }
    table.print(out(), slowest / rate);
    return 0;
  }

  /** Adds a row for one database, and returns its commands a second. */
  private double measure(SqlDialect kind, DatabaseSettings settings, ResultTable table)
      throws IOException, InterruptedException {
    try (Servers servers = new Servers();
        Database database = Database.forReading(settings, 1)) {
      servers.startHere(partitions, /* recording= */ false);
      try (OutcryClient client = servers.connect()) {
        List<Instrument> symbols = MarketSetup.listFunded(client, MarketSetup.inCents("MONEY"));
        try (var traders = new QuotingAccounts(servers, symbols, "trader", accounts, 1)) {
          err().println("Making a log for " + kind + "...");
          traders.deposit();
          traders.flood(commands);
          err().println("Recording it...");
          servers.startRecorder(settings, HEAP);
          double speed = commands / secondsUntilRecorded(servers, database);
          err().println("Trading beside the recorder...");
          List<Double> lags = lagsWhileTrading(traders, database);
          secondsUntilRecorded(servers, database);
          if (count(database, "fills") != traders.fills.get()) {
            throw Failure.failed(kind + " does not have each fill once");
          }
          long rows =
              Stream.of("orders", "order_changes", "fills", "ledger")
                  .mapToLong(name -> count(database, name))
                  .sum();
          table.add(
              kind,
              Math.round(speed),
              meanOfEachThird(lags),
              Collections.max(lags),
              (double) rows / traders.sent(),
              Databases.bytes(database) / traders.sent());
          return speed;
        }
      }
    }
  }

  /** Trades at the rate, and samples by how many seconds the slowest partition trails. */
  private List<Double> lagsWhileTrading(QuotingAccounts traders, Database database)
      throws InterruptedException {
    long startNs = Platform.LOCAL.wallClockNs();
    var trading = CompletableFuture.runAsync(() -> trade(traders));
    List<Double> lags = new ArrayList<>();
    while (!trading.isDone() || lags.size() < 3) {
      long oldestNs =
          positions(database).stream().mapToLong(RecordedPosition::timeNs).min().orElse(0);
      lags.add((Platform.LOCAL.wallClockNs() - Math.max(startNs, oldestNs)) / 1e9);
      Thread.sleep(SAMPLE_MS);
    }
    trading.join();
    double tookSeconds = (Platform.LOCAL.wallClockNs() - startNs) / 1e9;
    if (tookSeconds > 1.05 * seconds + 1) {
      err().printf("The exchange itself fell behind: the trading took %.1f s%n", tookSeconds);
    }
    return lags;
  }

  private void trade(QuotingAccounts traders) {
    if (!bursts) {
      traders.sendAtRate(rate, seconds * 1000);
      return;
    }
    long startNs = System.nanoTime();
    for (long burst = 1; burst <= 10L * seconds; burst++) {
      traders.flood(Math.max(1, rate / 10));
      Platform.LOCAL.sleep(
          Duration.ofNanos(Math.max(0, startNs + burst * 100_000_000 - System.nanoTime())));
    }
  }

  /** A recorder that keeps up trails no more at the end than in the middle. */
  private static String meanOfEachThird(List<Double> lags) {
    return IntStream.range(0, 3)
        .mapToObj(i -> lags.subList(i * lags.size() / 3, (i + 1) * lags.size() / 3))
        .map(third -> String.format(Locale.ROOT, "%.1f", Stats.meanOf(third)))
        .collect(Collectors.joining(" "));
  }

  /** Waits until the database has all that is now in the log. */
  private static double secondsUntilRecorded(Servers servers, Database database)
      throws InterruptedException {
    long startNs = System.nanoTime();
    List<Long> ends = servers.logEnds();
    long movedNs = startNs;
    for (List<RecordedPosition> last = List.of(); ; Thread.sleep(SAMPLE_MS)) {
      List<RecordedPosition> now = positions(database);
      if (now.stream().filter(at -> at.nextOffset() >= ends.get(at.partition())).count()
          == ends.size()) {
        return (System.nanoTime() - startNs) / 1e9;
      }
      movedNs = now.equals(last) ? movedNs : System.nanoTime();
      if (System.nanoTime() - movedNs > PATIENCE.toNanos()) {
        throw Failure.failed("the recorder has stopped");
      }
      last = now;
    }
  }

  private static List<RecordedPosition> positions(Database database) {
    return database.inTransaction(
        db ->
            db.select("SELECT * FROM positions ORDER BY partition_id")
                .map((row, context) -> RecordedPosition.read(row))
                .list());
  }

  private static long count(Database database, String table) {
    return database.inTransaction(
        db -> db.select("SELECT count(*) FROM " + table).mapTo(long.class).one());
  }
}

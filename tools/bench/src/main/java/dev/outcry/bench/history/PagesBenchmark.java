package dev.outcry.bench.history;

import dev.outcry.bench.report.ResultTable;
import dev.outcry.bench.report.Rounds;
import dev.outcry.cli.Failure;
import dev.outcry.cli.Subcommand;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.history.RecordedPosition;
import dev.outcry.history.SqlDialect;
import dev.outcry.history.read.HistoryReader;
import dev.outcry.history.write.RecordedOrder;
import dev.outcry.history.write.RowBatch;
import dev.outcry.history.write.Rows.FillRow;
import dev.outcry.history.write.SqlHistoryStore;
import dev.outcry.v1.Fill;
import dev.outcry.v1.HistoryQuery;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Liquidity;
import dev.outcry.v1.ListFillsRequest;
import dev.outcry.v1.Side;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "history-pages",
    description = {
      "The time to read a page of one account's fills from a random time, in a database with ten",
      "times as many fills over one with --fills. The ratio is that of the worse database."
    })
public final class PagesBenchmark extends Subcommand implements Callable<Integer> {
  private static final int ACCOUNTS = 100;
  private static final int SYMBOLS = 8;
  private static final int FILLS_A_BATCH = 50_000;
  private static final int PAGES_A_ROUND = 100;
  private static final long START_NS = TimeUnit.DAYS.toNanos(20_000);
  private static final long NS_A_FILL = 100_000;
  private static final HistoryReader.Scope SCOPE =
      new HistoryReader.Scope(List.of(0), HistoryReader.LONGEST_WAIT);

  @Option(
      names = "--fills",
      paramLabel = "N",
      description = "In the smaller database (default: ${DEFAULT-VALUE}).")
  int fills = 1_000_000;

  @Option(
      names = "--page-size",
      paramLabel = "N",
      description = "Fills in a page (default: ${DEFAULT-VALUE}).")
  int pageSize = 1000;

  @Mixin private Databases.Choice choice;
  @Mixin private Rounds rounds = new Rounds().withoutCollecting();
  private final SplittableRandom random = new SplittableRandom(1);

  @Override
  public Integer call() throws IOException, SQLException {
    Failure.requireWithin("--page-size", pageSize, 1, 1000);
    Failure.requireWithin("--fills", fills, 10 * ACCOUNTS * pageSize, 100_000_000);
    var table =
        new ResultTable(
            "ms for a page of " + pageSize, heading(fills), heading(10 * fills), "ratio");
    double worst = 0;
    try (var databases = new Databases(choice)) {
      for (SqlDialect kind : choice.kinds) {
        err().println("Filling " + kind + "...");
        try (HistoryReader small = fill(databases.create(kind), fills);
            HistoryReader large = fill(databases.create(kind), 10 * fills)) {
          List<DoubleSupplier> pages =
              List.of(() -> millisAPage(small, fills), () -> millisAPage(large, 10 * fills));
          rounds.warm(pages);
          double[] millis = rounds.medians(pages);
          table.add(kind, millis[0], millis[1], millis[1] / millis[0]);
          worst = Math.max(worst, millis[1] / millis[0]);
        }
      }
    }
    table.print(out(), worst);
    return 0;
  }

  private static String heading(int count) {
    return String.format(Locale.ROOT, "%,d fills", count);
  }

  /** Writes as a recorder would, with the accounts' fills mixed, and returns a gateway's reader. */
  private HistoryReader fill(DatabaseSettings database, int count) {
    try (var store = new SqlHistoryStore(database)) {
      RecordedPosition at = store.resume(0).position();
      for (int done = 0; done < count; ) {
        RowBatch batch = new RowBatch(at);
        long entry = at.nextEntry();
        for (int end = Math.min(count, done + FILLS_A_BATCH); done < end; done++) {
          add(batch, done, entry);
          entry += RecordedPosition.ENTRY_STEP;
        }
        at = new RecordedPosition(0, done, entry, done, START_NS + done * NS_A_FILL, 0);
        batch.endAt(at);
        store.write(List.of(batch));
      }
    }
    return new HistoryReader(
        database, () -> CompletableFuture.completedFuture(List.of((long) count)));
  }

  private void add(RowBatch batch, int number, long entry) {
    int trade = number / 2;
    String symbol = "S" + trade % SYMBOLS;
    batch.instruments.computeIfAbsent(symbol, s -> Instrument.newBuilder().setSymbol(s).build());
    long timeNs = START_NS + number * NS_A_FILL;
    var key = new RecordedOrder.Key(symbol, "trader-" + random.nextInt(ACCOUNTS), number);
    Fill fill =
        Fill.newBuilder()
            .setTradeId(1 + trade / SYMBOLS)
            .setPrice(10_000 + random.nextInt(20))
            .setQuantity(1 + random.nextInt(100))
            .setLiquidity(number % 2 == 0 ? Liquidity.LIQUIDITY_TAKER : Liquidity.LIQUIDITY_MAKER)
            .setFee("0." + (1000 + random.nextInt(9000)))
            .build();
    Side side = number % 2 == 0 ? Side.SIDE_BUY : Side.SIDE_SELL;
    var order = new RecordedOrder(key, timeNs, entry, number, true);
    batch.fills.add(new FillRow(timeNs, entry, order, side, fill));
  }

  private double millisAPage(HistoryReader reader, int count) {
    long startNs = System.nanoTime();
    for (int i = 0; i < PAGES_A_ROUND; i++) {
      // Early enough that the page is full.
      long fromNs = START_NS + random.nextInt(count / 2) * NS_A_FILL;
      var request =
          ListFillsRequest.newBuilder()
              .setAccount("trader-" + random.nextInt(ACCOUNTS))
              .setQuery(HistoryQuery.newBuilder().setFromNs(fromNs).setPageSize(pageSize));
      if (reader.fills(request.build(), SCOPE).join().getFillsCount() != pageSize) {
        throw Failure.failed("a page was not full");
      }
    }
    return (System.nanoTime() - startNs) / 1e6 / PAGES_A_ROUND;
  }
}

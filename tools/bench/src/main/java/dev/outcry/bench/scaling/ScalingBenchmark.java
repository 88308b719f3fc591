package dev.outcry.bench.scaling;

import dev.outcry.bench.report.ResultTable;
import dev.outcry.bench.report.Rounds;
import dev.outcry.cli.Failure;
import dev.outcry.cli.Subcommand;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "scaling",
    description = {
      "The time of the same work in a large book and in a tenth of it.",
      "Bulk work should grow about 10 times, and the ratio is its highest growth in a matcher.",
      "Work on a few orders should hardly grow: a scan of the book would show as 10."
    })
public final class ScalingBenchmark extends Subcommand implements Runnable {
  private static final int MIN_ORDERS = 1_000;
  private static final int MAX_ORDERS = 5_000_000;
  private static final long SAMPLE_NANOS = 20_000_000;

  @Option(
      names = "--orders",
      paramLabel = "N",
      description = "The large book's size; the cascade has a tenth (default: ${DEFAULT-VALUE}).")
  int orders = 1_000_000;

  @Mixin private Rounds rounds = new Rounds();

  private final ResultTable table =
      new ResultTable("case", "size", "a tenth, us", "full size, us", "growth", "ideal");

  @Override
  public void run() {
    Failure.requireWithin("--orders", orders, MIN_ORDERS, MAX_ORDERS);
    double highest = 0;
    for (BulkCase bulk : BulkCase.values()) {
      highest = Math.max(highest, bulk(bulk, "in a matcher", PartitionTarget::new));
      bulk(bulk, "in a bare book", CheckedBook::new);
    }
    for (SmallCases.Case small : SmallCases.ALL) {
      compare(
          small.name(),
          orders,
          1,
          size -> {
            Runnable work = small.setup().apply(new CheckedBook(), size);
            return () -> repeatedMicros(work);
          });
    }
    table.print(out(), highest);
  }

  private double bulk(BulkCase bulk, String where, Supplier<BulkTarget> target) {
    int fullSize = orders / bulk.divisor;
    return compare(
        bulk.title + ", " + where,
        fullSize,
        10,
        size -> () -> meanMicros(() -> bulk.prepare(target.get(), size), fullSize / size));
  }

  private double compare(String name, int size, int ideal, IntFunction<DoubleSupplier> timer) {
    err().println("Measuring " + name + "...");
    List<DoubleSupplier> sizes = List.of(timer.apply(size / 10), timer.apply(size));
    rounds.warm(sizes);
    double[] micros = rounds.medians(sizes);
    double growth = micros[1] / micros[0];
    table.add(name, size, micros[0], micros[1], growth, ideal);
    return growth;
  }

  /** The small size runs ten times, so that it has its share of collections and interruptions. */
  private static double meanMicros(Supplier<Runnable> prepared, int runs) {
    long nanos = 0;
    for (int run = 0; run < runs; run++) {
      Runnable work = prepared.get();
      long startNanos = System.nanoTime();
      work.run();
      nanos += System.nanoTime() - startNanos;
    }
    return nanos / 1e3 / runs;
  }

  /** Batches double, so that reading the clock costs little and slow work still ends soon. */
  private static double repeatedMicros(Runnable work) {
    long startNanos = System.nanoTime();
    long runs = 0;
    long nanos = 0;
    for (long batch = 1; nanos < SAMPLE_NANOS; batch *= 2) {
      for (long i = 0; i < batch; i++) {
        work.run();
      }
      runs += batch;
      nanos = System.nanoTime() - startNanos;
    }
    return nanos / 1e3 / runs;
  }
}

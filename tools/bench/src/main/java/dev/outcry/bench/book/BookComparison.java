package dev.outcry.bench.book;

import dev.outcry.cli.Failure;
import java.util.List;
import java.util.function.DoubleSupplier;

/** The contenders on one workload. Every run must make the trades that the first one made. */
final class BookComparison {
  private final Workload workload;
  private final List<Contender> contenders;
  private final int passes;
  private final EventDigest.Trades trades;

  /** A short workload is repeated on fresh books until a measurement has {@code minCommands}. */
  BookComparison(Workload workload, List<Contender> contenders, int minCommands) {
    this.workload = workload;
    this.contenders = contenders;
    passes = Math.max(1, Math.min(1_000, minCommands / workload.size()));
    var digest = new EventDigest();
    contenders.get(0).prepare(workload, digest).run();
    trades = digest.trades();
  }

  Workload workload() {
    return workload;
  }

  long tradeCount() {
    return trades.count();
  }

  /** For each contender, a measurement in millions of commands a second. */
  List<DoubleSupplier> measurements() {
    return contenders.stream().<DoubleSupplier>map(contender -> () -> measure(contender)).toList();
  }

  private double measure(Contender contender) {
    long nanos = 0;
    for (int pass = 0; pass < passes; pass++) {
      var digest = new EventDigest();
      Runnable run = contender.prepare(workload, digest);
      long startNanos = System.nanoTime();
      run.run();
      nanos += System.nanoTime() - startNanos;
      if (!digest.trades().equals(trades)) {
        throw Failure.failed(
            "the books disagree on %s: %s made %s, and %s made %s"
                .formatted(
                    workload.name,
                    contenders.get(0).name(),
                    trades,
                    contender.name(),
                    digest.trades()));
      }
    }
    return 1e3 * passes * workload.size() / nanos;
  }
}

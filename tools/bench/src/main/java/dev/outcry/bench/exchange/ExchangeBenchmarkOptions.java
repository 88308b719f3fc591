package dev.outcry.bench.exchange;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Option;

/** The options of the benchmarks that run a whole exchange in this JVM. */
final class ExchangeBenchmarkOptions {
  private static final int SETTLED_PERCENT = 2;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "For the eight symbols (default: ${DEFAULT-VALUE}).")
  int partitions = 1;

  @Option(
      names = "--warm-seconds",
      paramLabel = "N",
      description = "The longest wait for the JIT compiler to settle (default: ${DEFAULT-VALUE}).")
  int warmSeconds = 90;

  @Option(names = "--recorder", description = "Record the history in SQLite too, in the same JVM.")
  boolean recording;

  /** Money moves only between partitions, so each symbol gets its own. */
  static ExchangeBenchmarkOptions forMoney() {
    var options = new ExchangeBenchmarkOptions();
    options.partitions = MarketSetup.SYMBOLS;
    options.warmSeconds = 45;
    return options;
  }

  String describe() {
    return "8 symbols on "
        + partitions
        + (partitions == 1 ? " partition" : " partitions")
        + (recording ? ", with a recorder" : "");
  }

  /** Repeats the work until the JIT compiler is nearly idle, which takes a minute on two cores. */
  void warm(Runnable work) {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    long deadlineNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(warmSeconds);
    for (long startNs = System.nanoTime(); startNs < deadlineNs; startNs = System.nanoTime()) {
      long compiledMs = compiler.getTotalCompilationTime();
      work.run();
      long busyNs = TimeUnit.MILLISECONDS.toNanos(compiler.getTotalCompilationTime() - compiledMs);
      if (busyNs * 100 < (System.nanoTime() - startNs) * SETTLED_PERCENT) {
        return;
      }
    }
  }
}

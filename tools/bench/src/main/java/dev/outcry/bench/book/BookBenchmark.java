package dev.outcry.bench.book;

import dev.outcry.bench.report.ResultTable;
import dev.outcry.bench.report.Rounds;
import dev.outcry.cli.Subcommand;
import dev.outcry.wire.Printable;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "book",
    description = {
      "Our book against exchange-core's and Parity's: one thread, no network, no disk.",
      "The ratio is our rate over exchange-core's, the lowest among the workloads."
    })
public final class BookBenchmark extends Subcommand implements Runnable {
  private static final int COMMANDS = 2_000_000;
  private static final List<String> REFERENCE_FILES =
      List.of(
          "consensus/static.csv.gz",
          "consensus/normal.csv.gz",
          "consensus/flash-crash.csv.gz",
          "nasdaq/aapl-orders.csv.gz");

  @Parameters(
      paramLabel = "FILE",
      description =
          "Order files of one symbol and plain orders. The default is the reference data"
              + " in ../shared/data, or generated flow if that is absent.")
  private List<Path> files = new ArrayList<>();

  // A round lasts a tenth of a second, so one slow spell of the machine can spoil several.
  @Mixin private Rounds rounds = new Rounds().measuring(15);

  @Override
  public void run() {
    PrintWriter progress = err();
    List<Contender> contenders =
        List.of(new OutcryContender(), new ExchangeCoreContender(), new ParityContender());
    List<BookComparison> comparisons =
        workloads(progress).map(flow -> new BookComparison(flow, contenders, COMMANDS)).toList();
    // All workloads warm up first, so that each is measured on the same compiled code.
    progress.println("Warming up...");
    comparisons.forEach(comparison -> rounds.warm(comparison.measurements()));

    var table =
        new ResultTable(
            "workload",
            "commands",
            "trades",
            "outcry M/s",
            "exchange-core M/s",
            "parity M/s",
            "ratio");
    double lowest = Double.POSITIVE_INFINITY;
    for (BookComparison comparison : comparisons) {
      Workload flow = comparison.workload();
      progress.println("Measuring " + Printable.escape(flow.name) + "...");
      double[] rates = rounds.medians(comparison.measurements());
      double ratio = rates[0] / rates[1];
      table.add(
          flow.name, flow.size(), comparison.tradeCount(), rates[0], rates[1], rates[2], ratio);
      lowest = Math.min(lowest, ratio);
    }
    table.print(out(), lowest);
  }

  private Stream<Workload> workloads(PrintWriter progress) {
    List<Path> chosen = files;
    if (chosen.isEmpty()) {
      Path data = Path.of(System.getProperty("outcry.root", "."), "../shared/data");
      chosen = REFERENCE_FILES.stream().map(data::resolve).toList();
      if (!chosen.stream().allMatch(Files::exists)) {
        progress.println("No reference data in ../shared/data, so the flow is generated.");
        return Stream.of(GeneratedFlow.values()).map(flow -> flow.generate(COMMANDS));
      }
    }
    return chosen.stream().map(file -> WorkloadFile.read(file, progress));
  }
}

package dev.outcry.bench.operations;

import dev.outcry.bench.report.ResultTable;
import dev.outcry.cli.Subcommand;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;

@Command(
    name = "operations",
    description = {
      "The book's operations singly, and the matcher's whole state machine, under JMH.",
      "The ratio is the rate of the book's add over that of the state machine."
    })
public final class OperationsBenchmark extends Subcommand implements Callable<Integer> {

  @Override
  public Integer call() throws RunnerException {
    Options options =
        new OptionsBuilder()
            .include(Pattern.quote(getClass().getPackageName()))
            .forks(1)
            .warmupIterations(5)
            .warmupTime(TimeValue.milliseconds(500))
            .measurementIterations(8)
            .measurementTime(TimeValue.milliseconds(300))
            .timeUnit(TimeUnit.MICROSECONDS)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    err().println("Measuring...");
    ResultTable table = new ResultTable("operation", "M/s", "error, 99.9%");
    double add = 0;
    double whole = 0;
    for (RunResult run : new Runner(options).run()) {
      Result<?> result = run.getPrimaryResult();
      table.add(result.getLabel(), result.getScore(), result.getScoreError());
      add = result.getLabel().equals("add") ? result.getScore() : add;
      whole = result.getLabel().equals("stateMachine") ? result.getScore() : whole;
    }
    table.print(out(), add / whole);
    return 0;
  }
}

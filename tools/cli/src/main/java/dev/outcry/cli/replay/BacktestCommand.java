package dev.outcry.cli.replay;

import dev.outcry.backtest.Backtest;
import dev.outcry.backtest.BacktestResult;
import dev.outcry.backtest.BacktestSettings;
import dev.outcry.backtest.host.StrategyException;
import dev.outcry.backtest.host.StrategyLoader;
import dev.outcry.backtest.report.BacktestReport;
import dev.outcry.backtest.report.FillRows;
import dev.outcry.cli.Failure;
import dev.outcry.replay.print.CsvWriter;
import dev.outcry.replay.print.OutputClosedException;
import dev.outcry.replay.print.RejectCounts;
import dev.outcry.replay.rows.RowSource;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.replay.run.Replay;
import dev.outcry.replay.run.ReplaySettings;
import dev.outcry.replay.strategy.Fill;
import dev.outcry.replay.strategy.Strategy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs a strategy in a replay, and reports how it did. */
@Command(name = "backtest", description = "Try a strategy on a file of orders or LOBSTER data.")
public final class BacktestCommand implements Callable<Integer> {
  private static final int MAX_FEE_PPM = 1_000_000;

  private enum Print {
    FILLS
  }

  @Spec private CommandSpec spec;
  @Mixin private StrategyOptions strategy = new StrategyOptions();

  @Option(
      names = "--latency",
      paramLabel = "SPAN",
      description = "Each way between the strategy and the exchange, such as 250us. Default: 1ms.")
  private String latency = "1ms";

  @Option(
      names = "--maker-fee-ppm",
      paramLabel = "N",
      description = "In millionths of a resting fill's value. Negative for a rebate. Default: 0.")
  private int makerFeePpm;

  @Option(
      names = "--taker-fee-ppm",
      paramLabel = "N",
      description = "In millionths of any other fill's value. Default: 0.")
  private int takerFeePpm;

  @Option(names = "--html", paramLabel = "FILE", description = "Also write the report as a page.")
  private @Nullable Path page;

  @Option(
      names = "--print",
      paramLabel = "fills",
      description = "Print CSV in place of the report.")
  private @Nullable Print print;

  @Mixin private InputOptions input = new InputOptions();

  @Override
  public Integer call() {
    var settings =
        new BacktestSettings(
            input.symbol(),
            StrategyOptions.span("--latency", latency),
            fee("--maker-fee-ppm", makerFeePpm),
            fee("--taker-fee-ppm", takerFeePpm));
    StrategyLoader.Loaded loaded = strategy.load();
    try (RowSource rows = input.open()) {
      checkPage();
      StatusLine status = StatusLine.of(spec.commandLine().getErr(), print != null);
      BacktestResult result = run(rows, loaded.strategy(), settings, status);
      var report = new BacktestReport(describe(loaded), result);
      if (print == null) {
        spec.commandLine().getOut().append(report.text()).flush();
      }
      if (page != null) {
        Files.writeString(page, report.html());
      }
      checkFinished(result.unfinished(), status);
      return ExitCode.OK;
    } catch (UnreadableInputException e) {
      throw Failure.usage(input.name() + ": " + e.getMessage());
    } catch (StrategyException | OutputClosedException e) {
      throw Failure.failed(String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw Failure.failed("cannot write " + page + ": " + e);
    }
  }

  private BacktestResult run(
      RowSource rows, Strategy chosen, BacktestSettings settings, StatusLine status) {
    ReplaySettings replay = input.settings(rows, Double.POSITIVE_INFINITY);
    if (!rows.isTimed()) {
      status.note("the file has no time column, so its rows run a millisecond apart");
    }
    var csv = new CsvWriter(spec.commandLine().getOut());
    Consumer<Fill> fills = print == null ? fill -> {} : FillRows.to(csv);
    var rejectedRows = new RejectCounts();
    try (var backtest = new Backtest(chosen, settings, rows.isTimed(), fills)) {
      new Replay(replay, backtest, rejectedRows, status).run(rows);
      BacktestResult result = backtest.finish();
      if (print != null) {
        result
            .rejects()
            .forEach(
                (why, count) ->
                    status.note("the strategy's orders rejected for " + why + ": " + count));
      }
      return result;
    } finally {
      csv.flush();
      // A wrong tick would otherwise leave an empty market without a word.
      rejectedRows.sentence().ifPresent(status::note);
    }
  }

  /** A file that is shorter than the strategy's plan is no failure of the strategy. */
  private static void checkFinished(
      BacktestResult.@Nullable Unfinished unfinished, StatusLine status) {
    if (unfinished != null) {
      String sentence = "the strategy did not finish: " + unfinished.what();
      if (!unfinished.cutShort()) {
        throw Failure.failed(sentence);
      }
      status.note(sentence);
    }
  }

  /** Before the run, which may be long. */
  private void checkPage() throws IOException {
    if (page == null) {
      return;
    }
    Path folder = page.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(page)) {
      throw Failure.usage("--html: " + page + " is not a file in a folder that exists");
    }
    if (input.isAt(page)) {
      throw Failure.usage("--html: " + page + " is the input");
    }
  }

  private Map<String, String> describe(StrategyLoader.Loaded loaded) {
    Map<String, String> setting = new LinkedHashMap<>();
    setting.put("strategy", loaded.title());
    setting.put("input", input.name());
    setting.put("latency", latency + " each way");
    setting.put("fee rates", "maker " + makerFeePpm + " ppm, taker " + takerFeePpm + " ppm");
    return setting;
  }

  private static int fee(String flag, int ppm) {
    if (ppm < -MAX_FEE_PPM || ppm > MAX_FEE_PPM) {
      throw Failure.usage(flag + " must be from -" + MAX_FEE_PPM + " to " + MAX_FEE_PPM);
    }
    return ppm;
  }
}

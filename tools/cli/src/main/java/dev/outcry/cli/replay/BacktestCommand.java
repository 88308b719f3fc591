package dev.outcry.cli.replay;

import dev.outcry.backtest.Backtest;
import dev.outcry.backtest.BacktestResult;
import dev.outcry.backtest.BacktestSettings;
import dev.outcry.backtest.host.StrategyLoader;
import dev.outcry.backtest.report.BacktestReport;
import dev.outcry.backtest.report.FillRows;
import dev.outcry.cli.Failure;
import dev.outcry.cli.Subcommand;
import dev.outcry.replay.print.CsvWriter;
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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "backtest", description = "Try a strategy on a file of orders or LOBSTER data.")
public final class BacktestCommand extends Subcommand implements Runnable {
  private static final int MAX_FEE_PPM = 1_000_000;

  private enum Print {
    FILLS
  }

  @Mixin private StrategyOptions strategy;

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

  @Mixin private InputOptions input;

  @Override
  public void run() {
    var settings =
        new BacktestSettings(
            input.symbol(),
            StrategyOptions.span("--latency", latency),
            fee("--maker-fee-ppm", makerFeePpm),
            fee("--taker-fee-ppm", takerFeePpm));
    StrategyLoader.Loaded loaded = strategy.load();
    try (RowSource rows = input.open()) {
      checkPage();
      StatusLine status = StatusLine.of(err(), print != null);
      BacktestResult result = backtest(rows, loaded.strategy(), settings, status);
      var report = new BacktestReport(describe(loaded), result);
      if (print == null) {
        out().append(report.text()).flush();
      }
      if (page != null) {
        Files.writeString(page, report.html());
      }
      checkFinished(result.unfinished(), status);
    } catch (UnreadableInputException e) {
      throw Failure.usage(input.name() + ": " + e.getMessage());
    } catch (IOException e) {
      throw Failure.failed("cannot write " + page + ": " + e);
    }
  }

  private BacktestResult backtest(
      RowSource rows, Strategy chosen, BacktestSettings settings, StatusLine status) {
    ReplaySettings replay = input.settings(rows, Double.POSITIVE_INFINITY);
    if (!rows.isTimed()) {
      status.note("the file has no time column, so its rows run a millisecond apart");
    }
    var csv = new CsvWriter(out());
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
      // Otherwise a wrong --tick would reject every row, and nothing would say so.
      rejectedRows.sentence().ifPresent(status::note);
    }
  }

  /** An unfinished strategy is a failure, unless the file ended before its plan did. */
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

  /** Checks --html before the run, which may be long. */
  private void checkPage() throws IOException {
    if (page == null) {
      return;
    }
    Path folder = page.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(page)) {
      throw Failure.usage("--html: " + page + " is not a file in a folder that exists");
    }
    Failure.require(!input.isAt(page), "--html: " + page + " is the input");
  }

  private Map<String, String> describe(StrategyLoader.Loaded loaded) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("strategy", loaded.title());
    facts.put("input", input.name());
    facts.put("latency", latency + " each way");
    facts.put("fee rates", "maker " + makerFeePpm + " ppm, taker " + takerFeePpm + " ppm");
    return facts;
  }

  private static int fee(String flag, int ppm) {
    return Failure.requireWithin(flag, ppm, -MAX_FEE_PPM, MAX_FEE_PPM);
  }
}

package dev.outcry.cli.replay;

import static dev.outcry.log.InstrumentTerms.isFunded;

import com.google.common.collect.Maps;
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
import dev.outcry.v1.Asset;
import dev.outcry.v1.RejectReason;
import dev.outcry.wire.Amounts;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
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
    FILLS,
    BALANCES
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
      description = "In millionths of a resting fill's value. Negative for a rebate.")
  private @Nullable Integer makerFeePpm;

  @Option(
      names = "--taker-fee-ppm",
      paramLabel = "N",
      description =
          "In millionths of any other fill's value. Both default to the instruments file's, or 0.")
  private @Nullable Integer takerFeePpm;

  @Option(
      names = "--balance",
      paramLabel = "ASSET=AMOUNT",
      description = "Money that the strategy starts with. May be repeated.")
  private Map<String, String> balances = new LinkedHashMap<>();

  @Option(names = "--html", paramLabel = "FILE", description = "Also write the report as a page.")
  private @Nullable Path page;

  @Option(
      names = "--print",
      paramLabel = "fills|balances",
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
            fee("--taker-fee-ppm", takerFeePpm),
            Map.copyOf(Maps.transformValues(balances, BacktestCommand::amount)));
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
    ReplaySettings replay = input.settings(rows, Double.POSITIVE_INFINITY, false);
    checkBalances(settings.balances(), replay.assets());
    if (!rows.isTimed()) {
      status.note("the file has no time column, so its rows run a millisecond apart");
    }
    var csv = new CsvWriter(out());
    Consumer<Fill> fills = print == Print.FILLS ? FillRows.to(csv) : fill -> {};
    var rejectedRows = new RejectCounts();
    try (var backtest = new Backtest(chosen, settings, rows.isTimed(), fills)) {
      new Replay(replay, backtest, rejectedRows, status).run(rows);
      BacktestResult result = backtest.finish();
      if (balances.isEmpty() && isFunded(result.terms())) {
        status.note("the strategy had no money; give it some with --balance ASSET=AMOUNT");
      }
      if (print == Print.BALANCES) {
        csv.row("account", "asset", "free", "held");
        result
            .balances()
            .forEach(b -> csv.row(Backtest.ACCOUNT, b.getAsset(), b.getFree(), b.getHeld()));
      }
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

  private static void checkBalances(Map<String, BigDecimal> balances, List<Asset> assets) {
    balances.forEach(
        (code, amount) -> {
          Asset asset =
              assets.stream()
                  .filter(each -> each.getCode().equals(code))
                  .findFirst()
                  .orElseThrow(
                      () ->
                          Failure.usage(
                              "--balance: " + code + " is not an asset in the --instruments file"));
          Failure.require(
              amount.signum() == 0
                  || Amounts.check(Amounts.format(amount), asset.getScale())
                      == RejectReason.REJECT_REASON_UNSPECIFIED,
              "--balance: %s must be from 0 to 10^19, with at most %s decimals"
                  .formatted(code, asset.getScale()));
        });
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
    return facts;
  }

  private static BigDecimal amount(String text) {
    Failure.require(
        Amounts.check(text, Amounts.PLACES) != RejectReason.REJECT_REASON_INVALID_AMOUNT,
        "--balance: '" + text + "' is not a plain decimal such as 1000.25");
    return new BigDecimal(text);
  }

  private static @Nullable Integer fee(String flag, @Nullable Integer ppm) {
    return ppm == null ? null : Failure.requireWithin(flag, ppm, -MAX_FEE_PPM, MAX_FEE_PPM);
  }
}

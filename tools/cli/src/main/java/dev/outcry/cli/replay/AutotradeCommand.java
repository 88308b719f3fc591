package dev.outcry.cli.replay;

import dev.outcry.backtest.host.LiveRun;
import dev.outcry.backtest.host.StrategyException;
import dev.outcry.backtest.report.FillRows;
import dev.outcry.cli.Failure;
import dev.outcry.cli.trade.AccountOption;
import dev.outcry.cli.trade.ServerOptions;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.replay.print.CsvWriter;
import dev.outcry.replay.print.OutputClosedException;
import dev.outcry.replay.strategy.Fill;
import dev.outcry.replay.strategy.Strategy;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs a strategy on a live exchange. */
@Command(name = "autotrade", description = "Run a strategy on an exchange, and print its fills.")
public final class AutotradeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "SYMBOL", description = "The instrument to trade.")
  private String symbol = "";

  @Mixin private StrategyOptions strategy = new StrategyOptions();

  @Option(
      names = "--duration",
      paramLabel = "SPAN",
      description = "Stop after this long, such as 10m. Default: when the strategy does.")
  private @Nullable String duration;

  @Mixin private AccountOption account = new AccountOption();
  @Mixin private ServerOptions server = new ServerOptions();

  @Override
  public Integer call() {
    Duration limit = duration == null ? null : StrategyOptions.span("--duration", duration);
    Strategy chosen = strategy.load().strategy();
    var status = new StatusLine(spec.commandLine().getErr(), false);
    var csv = new CsvWriter(spec.commandLine().getOut());
    try (OutcryClient client = server.connect()) {
      var run = new LiveRun(client, symbol, account.on(client).name(), status::note);
      Consumer<Fill> fills = FillRows.to(csv);
      csv.flush();
      run.run(chosen, limit, fills.andThen(fill -> csv.flush()));
    } catch (StrategyException | OutputClosedException e) {
      throw Failure.failed(String.valueOf(e.getMessage()));
    } catch (OutcryException e) {
      throw ServerOptions.blame(e);
    } catch (InterruptedException stopRequest) {
      Thread.currentThread().interrupt();
    }
    return ExitCode.OK;
  }
}

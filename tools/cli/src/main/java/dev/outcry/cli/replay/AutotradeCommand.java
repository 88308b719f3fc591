package dev.outcry.cli.replay;

import dev.outcry.backtest.host.LiveRun;
import dev.outcry.backtest.report.FillRows;
import dev.outcry.cli.Subcommand;
import dev.outcry.cli.trade.AccountOption;
import dev.outcry.cli.trade.ServerOptions;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.replay.print.CsvWriter;
import dev.outcry.replay.strategy.Fill;
import dev.outcry.replay.strategy.Strategy;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "autotrade", description = "Run a strategy on an exchange, and print its fills.")
public final class AutotradeCommand extends Subcommand implements Runnable {
  @Parameters(paramLabel = "SYMBOL", description = "The instrument to trade.")
  private String symbol = "";

  @Mixin private StrategyOptions strategy;

  @Option(
      names = "--duration",
      paramLabel = "SPAN",
      description = "Stop after this long, such as 10m. Default: when the strategy does.")
  private @Nullable String duration;

  @Mixin private AccountOption account;
  @Mixin private ServerOptions server;

  @Override
  public void run() {
    Duration limit = duration == null ? null : StrategyOptions.span("--duration", duration);
    Strategy chosen = strategy.load().strategy();
    var status = new StatusLine(err(), false);
    var csv = new CsvWriter(out());
    try (OutcryClient client = server.connect()) {
      var run = new LiveRun(client, symbol, account.on(client).name(), status::note);
      Consumer<Fill> fills = FillRows.to(csv);
      csv.flush();
      run.run(chosen, limit, fills.andThen(fill -> csv.flush()));
    } catch (OutcryException e) {
      throw ServerOptions.classify(e);
    } catch (InterruptedException stopRequest) {
      Thread.currentThread().interrupt();
    }
  }
}

package dev.outcry.cli.watch;

import dev.outcry.binance.BinanceFeed;
import dev.outcry.binance.BinanceSettings;
import dev.outcry.binance.BookMirror;
import dev.outcry.cli.Failure;
import dev.outcry.cli.RunsUntilStopped;
import dev.outcry.cli.trade.Arguments;
import dev.outcry.cli.trade.ServerOptions;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.wire.Names;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Copies Binance's liquidity into an exchange. */
@Command(
    name = "mirror",
    description = "Keep a Binance pair's liquidity in an instrument, for paper trading.")
public final class MirrorCommand implements Callable<Integer>, RunsUntilStopped {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "PAIR", description = "Binance's spot pair, such as SOLUSDT.")
  private String pair = "";

  @Option(
      names = "--as",
      paramLabel = "SYMBOL",
      converter = Arguments.Symbol.class,
      description = "Our instrument, which is listed if it is new. Default: the pair's name.")
  private @Nullable String symbol;

  @Option(
      names = "--levels",
      paramLabel = "N",
      defaultValue = "20",
      converter = WatchArguments.Levels.class,
      description = "Levels a side. Default: ${DEFAULT-VALUE}.")
  private int levels;

  // Not --account: a trader's OUTCRY_ACCOUNT must not hand their orders to the mirror.
  @Option(
      names = "--mirror-account",
      paramLabel = "NAME",
      defaultValue = "binance",
      converter = Arguments.AccountName.class,
      description = "The account of its orders, for no other use. Default: ${DEFAULT-VALUE}.")
  private String account = "";

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private BinanceOptions venue = new BinanceOptions();

  @Override
  public Integer call() {
    BinanceSettings settings = venue.settings(pair);
    var target =
        new BookMirror.Target(
            Objects.requireNonNullElse(symbol, settings.symbol()), account, levels);
    if (!Names.isSymbol(target.symbol())) {
      throw Failure.usage(
          "%s cannot be the name of an instrument here, so give one with --as: %s"
              .formatted(target.symbol(), Names.SYMBOL_RULE));
    }
    var notes = new FeedNotes(spec.commandLine().getErr());
    String ready = "ready symbol=" + target.symbol() + " levels=" + levels;
    try (OutcryClient client = server.connect();
        BinanceFeed feed = BinanceFeed.start(settings, notes)) {
      new BookMirror(feed, client, target, notes::note)
          .run(() -> spec.commandLine().getOut().println(ready));
    } catch (InterruptedException stopRequest) {
      Thread.currentThread().interrupt();
    } catch (OutcryException e) {
      ServerOptions.rethrowUnlessStopping(e);
    }
    return ExitCode.OK;
  }
}

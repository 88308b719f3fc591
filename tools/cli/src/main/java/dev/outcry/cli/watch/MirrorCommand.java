package dev.outcry.cli.watch;

import dev.outcry.binance.BinanceFeed;
import dev.outcry.binance.BinanceSettings;
import dev.outcry.binance.BookMirror;
import dev.outcry.cli.Failure;
import dev.outcry.cli.RunsUntilStopped;
import dev.outcry.cli.Subcommand;
import dev.outcry.cli.trade.Arguments;
import dev.outcry.cli.trade.ServerOptions;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.wire.Names;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "mirror",
    description = "Keep a Binance pair's liquidity in an instrument, for paper trading.")
public final class MirrorCommand extends Subcommand implements Runnable, RunsUntilStopped {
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

  @Mixin private ServerOptions server;
  @Mixin private BinanceOptions endpoints;

  @Override
  public void run() {
    BinanceSettings settings = endpoints.settings(pair);
    var target =
        new BookMirror.Target(
            Objects.requireNonNullElse(symbol, settings.symbol()), account, levels);
    if (!Names.isSymbol(target.symbol())) {
      throw Failure.usage(
          "%s cannot be the name of an instrument here, so give one with --as: %s"
              .formatted(target.symbol(), Names.SYMBOL_RULE));
    }
    var notes = new FeedNotes(err());
    String ready = "ready symbol=" + target.symbol() + " levels=" + levels;
    try (OutcryClient client = server.connect();
        BinanceFeed feed = BinanceFeed.start(settings, notes)) {
      new BookMirror(feed, client, target, notes::note).run(() -> out().println(ready));
    } catch (InterruptedException stopRequest) {
      Thread.currentThread().interrupt();
    } catch (OutcryException e) {
      ServerOptions.rethrowUnlessStopping(e);
    }
  }
}

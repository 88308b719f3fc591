package dev.outcry.cli.watch;

import dev.outcry.binance.BinanceFeed;
import dev.outcry.binance.BinanceView;
import dev.outcry.binance.PairInfo;
import dev.outcry.cli.Failure;
import dev.outcry.cli.RunsUntilStopped;
import dev.outcry.cli.Subcommand;
import dev.outcry.cli.replay.StandardStream;
import dev.outcry.cli.trade.ServerOptions;
import dev.outcry.client.OutcryException;
import dev.outcry.console.ladder.ExchangeSource;
import dev.outcry.console.ladder.LadderFrame;
import dev.outcry.console.ladder.LadderSource;
import dev.outcry.console.ladder.PlainLadder;
import dev.outcry.console.ladder.TerminalLadder;
import dev.outcry.wire.Names;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "watch", description = "Show a live ladder of an instrument, or of a Binance pair.")
public final class WatchCommand extends Subcommand implements Runnable, RunsUntilStopped {
  private static final int PLAIN_DEPTH = 10;
  private static final Duration PLAIN_REFRESH = Duration.ofSeconds(1);
  private static final Duration SCREEN_REFRESH = Duration.ofMillis(100);

  @Parameters(
      paramLabel = "SYMBOL",
      description = "The instrument, or with --binance a spot pair such as SOLUSDT.")
  private String symbol = "";

  @Option(
      names = "--depth",
      paramLabel = "N",
      converter = WatchArguments.Levels.class,
      description = "Levels a side. Default: what fits the terminal, or 10 as plain text.")
  private @Nullable Integer depth;

  @Option(
      names = "--refresh",
      paramLabel = "SPAN",
      converter = WatchArguments.Refresh.class,
      description = "The time between frames. Default: 100ms, or 1s as plain text.")
  private @Nullable Duration refresh;

  @Option(
      names = "--frames",
      paramLabel = "N",
      description = "Print this many frames as plain text, and end.")
  private @Nullable Long frames;

  @Mixin private ServerOptions server;

  @Option(names = "--binance", description = "Show Binance's book, which needs no exchange.")
  private boolean binance;

  @Mixin private BinanceOptions endpoints;

  @Override
  public void run() {
    Failure.require(frames == null || frames >= 1, "--frames must be 1 or more");
    try (LadderSource source = open()) {
      Optional<TerminalLadder> terminal =
          frames == null && StandardStream.OUTPUT.isTerminal()
              ? TerminalLadder.open()
              : Optional.empty();
      if (terminal.isPresent()) {
        show(source, terminal.get());
      } else {
        print(source);
      }
    } catch (InterruptedException stopRequest) {
      Thread.currentThread().interrupt();
    } catch (IOException e) {
      throw Failure.failed("the terminal failed: " + e.getMessage());
    } catch (OutcryException e) {
      ServerOptions.rethrowUnlessStopping(e);
    }
  }

  private LadderSource open() throws InterruptedException {
    if (!binance) {
      Failure.require(
          Names.isSymbol(symbol), "'" + symbol + "' is not a symbol: " + Names.SYMBOL_RULE);
      return new ExchangeSource(server.connect(), symbol);
    }
    var notes = new FeedNotes(err());
    BinanceFeed feed = BinanceFeed.start(endpoints.settings(symbol), notes);
    notes.mute();
    return new BinanceSource(feed);
  }

  private void show(LadderSource source, TerminalLadder terminal) throws IOException {
    try (terminal) {
      terminal.show(
          source,
          Objects.requireNonNullElse(depth, BinanceFeed.MAX_LEVELS),
          Objects.requireNonNullElse(refresh, SCREEN_REFRESH));
    }
  }

  private void print(LadderSource source) throws InterruptedException {
    PrintWriter out = out();
    PlainLadder.print(
        source,
        Objects.requireNonNullElse(depth, PLAIN_DEPTH),
        Objects.requireNonNullElse(refresh, PLAIN_REFRESH),
        Objects.requireNonNullElse(frames, Long.MAX_VALUE),
        out);
    if (out.checkError() && !StandardStream.OUTPUT.isFileOrDevice()) {
      // The reader closed the pipe, as head does. That is not a failure, so hide it from Main.
      spec.root().commandLine().setOut(new PrintWriter(Writer.nullWriter()));
    }
  }

  /** Binance's book, as a ladder sees it. */
  private record BinanceSource(BinanceFeed feed) implements LadderSource {
    @Override
    public LadderFrame frame(int levels) {
      PairInfo listing = feed.listing();
      BinanceView view = feed.view(levels);
      return new LadderFrame(
          listing.symbol() + " on Binance",
          listing.status().toLowerCase(Locale.ROOT),
          listing.tick(),
          view.problem(),
          view.bids(),
          view.asks(),
          view.trades(),
          view.statistics());
    }

    @Override
    public void close() {
      feed.close();
    }
  }
}

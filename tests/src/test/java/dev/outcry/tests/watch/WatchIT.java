package dev.outcry.tests.watch;

import static dev.outcry.tests.cluster.Run.outcry;
import static dev.outcry.tests.watch.LoopbackBinance.PAIR;
import static dev.outcry.tests.watch.Patience.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.tests.watch.LoopbackBinance.Answer;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Phase;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The ladder as its own process, in a real terminal. */
@Timeout(240)
class WatchIT {
  @AutoClose private final LoopbackBinance binance = new LoopbackBinance();
  @TempDir private Path folder;

  @Test
  void followsAnExchangeThroughAResizeAndQuitsOnQ() throws IOException {
    String symbol = SharedExchange.unique("WATCH");
    try (OutcryClient client = SharedExchange.get().connect()) {
      client.putInstrument(Instrument.newBuilder().setSymbol(symbol).setMinPrice(-100).build());
      Market market = client.market(symbol);
      Account alice = client.account("alice");
      try (var tmux =
          new Tmux(folder, "", "watch", symbol, "--server", SharedExchange.get().grpc())) {
        tmux.awaitScreen(symbol, "live", "open", "the book is empty", "q quits");

        for (int price = 0; price < 6; price++) {
          alice.submit(market.sell("5").limit(String.valueOf(price)));
        }
        alice.submit(market.buy("7").limit("-2"));
        alice.submit(market.buy("1").atMarket());
        tmux.awaitScreen("mid -1.0", "TRADED", "buy", "ask      5", "█", "spread 2", "bid     -2");

        tmux.resize(44, 12);
        eventually()
            .untilAsserted(
                () ->
                    assertThat(tmux.screen())
                        .containsSubsequence(
                            symbol, "ask      0", "spread 2", "bid     -2", "q quits")
                        .doesNotContain("ask      5", "TRADED"));
        tmux.resize(100, 24);
        market.setPhase(Phase.PHASE_AUCTION);
        alice.submit(market.buy("2").limit("1"));
        tmux.awaitScreen("auction, indicative 2 at 0", "ask      5", "CROSSED -1 (-1 tick");

        tmux.press("q");
        assertRestored(tmux);
      }
    }
  }

  @Test
  void anUnknownInstrumentIsOneLine() {
    assertThat(outcry("watch", "UNLISTED", "--server", SharedExchange.get().grpc()).errorLine(1))
        .contains("UNLISTED");
  }

  @Test
  void showsALostFeedAndQuitsOnCtrlC() throws IOException {
    try (var tmux = watchBinance("")) {
      tmux.awaitScreen("ABCXYZ on Binance", "live", "10.05", "9.95");
      binance.send(
          LoopbackBinance.event(
              "\"e\":\"aggTrade\",\"a\":1,\"p\":\"9.95000\",\"q\":\"0.300\",\"T\":61000,\"m\":true"));
      tmux.awaitScreen("00:01:01   9.95   0.3  sell");

      binance.script.add(() -> new Answer(418, "600", ""));
      binance.socket().close();
      tmux.awaitScreen("FEED LOST", "HTTP 418", "no current book");
      assertThat(tmux.screen()).doesNotContain("10.05");

      tmux.press("C-c");
      assertRestored(tmux);
    }
  }

  @Test
  void restoresTheTerminalOnSigterm() throws IOException {
    try (var tmux = watchBinance("")) {
      tmux.awaitScreen("spread 0.10");
      assertThat(tmux.isOnMainScreenWithCursor()).isFalse();
      tmux.terminate();
      assertRestored(tmux);
    }
  }

  @Test
  void endsQuietlyWhenItsPipeCloses() throws IOException {
    try (var tmux = watchBinance("| head -n 4")) {
      tmux.awaitScreen("settings kept");
      assertThat(tmux.screen().strip().lines())
          .hasSize(6)
          .anyMatch(line -> line.matches("ask +10.10 +2.0 +3.0 +#+"))
          .endsWith("status 0, settings kept");
    }
  }

  private Tmux watchBinance(String pipe) throws IOException {
    return new Tmux(
        folder, pipe, binance.pointedHere("watch", "--binance", PAIR, "--refresh", "50ms"));
  }

  /** Also shows that the JVM and JLine have printed no warning. */
  private static void assertRestored(Tmux tmux) {
    tmux.awaitScreen("settings kept");
    assertThat(tmux.screen().strip()).isEqualTo("before\nstatus 0, settings kept");
    assertThat(tmux.isOnMainScreenWithCursor()).isTrue();
  }
}

package dev.outcry.tests.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.OutcryClient;
import dev.outcry.replay.strategy.Strategy;
import dev.outcry.replay.strategy.Trader;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.v1.Instrument;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Strategies and LOBSTER data on a running exchange. */
class LiveMarketIT {
  private static final String ORDERS =
      "id,side,price,quantity\n1,buy,99,10\n2,sell,101,5\n3,sell,102,20\n";

  private final SharedExchange exchange = SharedExchange.get();
  private final String symbol = SharedExchange.unique("AUTO");

  @TempDir Path folder;

  /** Buys with the 250 that it must start with, and stops once it has seen the change. */
  public static final class UntilPaid implements Strategy {
    @Override
    public void onStart(Trader trader) {
      assertThat(trader.quoteBalance().orElseThrow().free()).isEqualByComparingTo("250");
      trader.buy(new BigDecimal(2), new BigDecimal(100));
      onTimer(trader);
    }

    @Override
    public void onTimer(Trader trader) {
      trader.wakeAfter(Duration.ofMillis(5));
      if (unfinished(trader).isEmpty()) {
        trader.stop();
      }
    }

    @Override
    public Optional<String> unfinished(Trader trader) {
      return trader
          .quoteBalance()
          .filter(quote -> quote.free().intValue() != 70)
          .map(String::valueOf);
    }
  }

  @Test
  void aStrategyGetsTheSameFillsLiveAsInABacktest() throws IOException {
    String flags = BacktestTest.TWAP + "--param every=50ms";
    Path timed =
        Files.writeString(
            folder.resolve("timed.csv"),
            ORDERS.replaceAll("(?m)^(?=\\d)", "2026-03-02,").replace("id,", "time,id,")
                + "2026-03-03,4,buy,1,1\n");
    List<String> replayed = fills(BacktestTest.backtest(timed, flags + " --print fills"));
    assertThat(replayed).containsExactly("buy,101.00,5,taker,0", "buy,102.00,15,taker,0");

    serve(ORDERS);
    assertThat(fills(autotrade(flags))).isEqualTo(replayed);
  }

  @Test
  void theExampleMindsTheSmallestOrderAndFailsIfItCannotFinish() throws IOException {
    try (OutcryClient client = exchange.connect()) {
      client.putInstrument(Instrument.newBuilder().setSymbol(symbol).setMinQuantity(5).build());
    }
    serve(ORDERS);
    String twap = "--strategy twap --param slices=3 --param quantity=";
    assertThat(fills(autotrade(twap + "12 --param every=50ms")))
        .containsExactly("buy,101,5,taker,0", "buy,102,2,taker,0", "buy,102,5,taker,0");
    assertThat(autotrade(twap + "4").errorLine(1))
        .endsWith("did not finish: bought 0 of 4: 4 cannot be split into orders of at least 5");
    assertThat(autotrade(twap + "15 --duration 50ms").errorLine(1))
        .endsWith("did not finish: bought 0 of 15: the run ended in slice 1 of 3");
  }

  @Test
  void noOrderOutlivesAStrategyThatThrowsOrRunsOutOfTime() throws IOException {
    serve(ORDERS);
    String unruly = "--strategy " + BacktestTest.Unruly.class.getName();
    assertThat(autotrade(unruly + " --param how=throw").errorLine(1))
        .contains("in onTimer", "boom");
    assertThat(fills(autotrade(unruly + " --duration 50ms"))).isEmpty();
    try (OutcryClient client = exchange.connect()) {
      assertThat(client.account("robot").openOrders(symbol)).isEmpty();
    }
  }

  @Test
  void aLiveStrategySeesItsBalances() throws IOException {
    Path instruments =
        Files.writeString(
            folder.resolve("instruments"), ReplayContract.FUNDED.replace("~", symbol));
    String orders =
        """
        action,account,id,asset,amount,symbol,side,price
        deposit,robot~,1,EUR~,250
        deposit,al~,1,OIL~,2
        new,al~,1,,2,O~,sell,90
        """;
    Path file = Files.writeString(folder.resolve("orders.csv"), orders.replace("~", symbol));
    Run.outcry("replay", file, "--instruments", instruments, "--server", exchange.grpc()).lines();
    Run run =
        Run.outcry(
            "autotrade",
            "O" + symbol,
            "--account",
            "robot" + symbol,
            "--server",
            exchange.grpc(),
            "--duration",
            "30s",
            "--strategy",
            UntilPaid.class.getName());
    assertThat(fills(run)).containsExactly("buy,90.00,2,taker,0");
  }

  @Test
  void lobsterDataPrintsTheSameServed() throws IOException {
    Path file = Files.writeString(folder.resolve("messages"), LobsterTest.MESSAGES);
    assertThat(LobsterTest.replay(file, "--symbol", symbol, "--server", exchange.grpc()).lines())
        .isEqualTo(LobsterTest.replay(file, "--symbol", symbol).lines())
        .contains("executions matched: 2 of 3");
  }

  @Test
  void executionsAreCountedFromWhatTheExchangeChose() throws IOException {
    serve("id,side,price,quantity\n77,buy,10,1000\n");
    Path file = Files.writeString(folder.resolve("messages"), LobsterTest.MESSAGES);
    assertThat(LobsterTest.replay(file, "--symbol", symbol, "--server", exchange.grpc()).lines())
        .contains("executions matched: 0 of 3");
  }

  private void serve(String orders) throws IOException {
    Path file = Files.writeString(folder.resolve("orders.csv"), orders);
    Run.outcry("replay", file, "--symbol", symbol, "--server", exchange.grpc()).lines();
  }

  private Run autotrade(String flags) {
    String line =
        "autotrade %s --account robot --server %s %s".formatted(symbol, exchange.grpc(), flags);
    return Run.outcry((Object[]) line.split(" "));
  }

  /** Without the time, the id and the arrival price, which depend on the clock. */
  private static List<String> fills(Run run) {
    return run.lines().stream()
        .skip(1)
        .map(row -> row.replaceAll("^([^,]*,){2}|,[^,]*$", ""))
        .toList();
  }
}

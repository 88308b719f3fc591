package dev.outcry.tests.watch;

import static dev.outcry.tests.watch.LoopbackBinance.PAIR;
import static dev.outcry.tests.watch.LoopbackBinance.snapshot;
import static dev.outcry.tests.watch.LoopbackBinance.update;
import static dev.outcry.tests.watch.Patience.eventually;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.cli.Main;
import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.Units;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.Server;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.tests.watch.LoopbackBinance.Answer;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Level;
import dev.outcry.v1.Phase;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Paper trading against a loopback Binance, on a real exchange. */
@Timeout(240)
class MirrorIT {
  private static final String FIRST_BOOK = "9.95:3.0 9.90:4.0 | 10.05:1.0 10.10:2.0";
  private static final String EMPTY = " | ";

  private final LoopbackBinance binance = new LoopbackBinance();
  private final OutcryClient client = SharedExchange.get().connect();
  private final String symbol = SharedExchange.unique("MIRROR");
  private final Account alice = client.account(SharedExchange.unique("alice"));
  private final Object[] command =
      binance.pointedHere(
          "mirror", PAIR, "--as", symbol, "--levels", 2, "--server", SharedExchange.get().grpc());
  private final StringWriter output = new StringWriter();
  private final FutureTask<Integer> status = new FutureTask<>(this::mirror);
  private final Thread thread = new Thread(status);

  @AfterEach
  void stop() throws InterruptedException {
    thread.interrupt();
    thread.join();
    client.close();
    binance.close();
  }

  @Test
  void followsTheMarketAcrossItsOwnPricesAndNeverTradesWithItself() throws Exception {
    Market market = start();
    Instrument terms = client.instrument(symbol).getInstrument();
    assertThat(market.units().price(terms.getTick())).hasToString("0.05");
    assertThat(market.units().quantity(terms.getLot())).hasToString("0.1");
    assertThat(book()).isEqualTo(FIRST_BOOK);

    binance.send(update(101, 101, "10.10:5 10.05:6", "10.05:0 10.10:0 10.15:1"));
    awaitBook("10.10:5.0 10.05:6.0 | 10.15:1.0");
    binance.send(update(102, 102, "10.10:0 10.05:0 9.95:0", "9.95:8"));
    awaitBook("9.90:4.0 | 9.95:8.0 10.15:1.0");
    binance.send(update(103, 103, "9.90:9", "9.95:0.5"));
    awaitBook("9.90:9.0 | 9.95:0.5 10.15:1.0");
    assertThat(market.trades()).isEmpty();

    thread.interrupt();
    assertThat(status.get()).isZero();
    assertThat(book()).isEqualTo(EMPTY);
  }

  @Test
  void restoresWhatAUserTakesAndHitsAnOrderThatTheMarketPasses() {
    Market market = start();
    assertThat(alice.submit(market.buy("1.5").atMarket()).getFillsCount()).isEqualTo(2);
    awaitBook(FIRST_BOOK);

    alice.submit(market.buy("2").limit("10.00"));
    binance.send(update(101, 101, "", "10.00:5"));
    awaitBook("9.95:3.0 9.90:4.0 | 10.00:5.0 10.05:1.0");
    assertThat(alice.position(symbol).orElseThrow().getQuantity()).isEqualTo(35);
  }

  @Test
  void withdrawsWhileItsFeedIsLost() {
    start();
    var nextSnapshot = new CompletableFuture<Answer>().orTimeout(60, TimeUnit.SECONDS);
    binance.script.add(() -> Answer.ok(binance.exchangeInfo));
    binance.script.add(nextSnapshot::join);
    binance.snapshot = snapshot(200, "9.00:1", "9.10:2");
    binance.socket().close();

    awaitBook(EMPTY);
    nextSnapshot.complete(Answer.ok(binance.snapshot));
    awaitBook("9.00:1.0 | 9.10:2.0");
    assertThat(output.toString()).contains("note: Binance closed the stream");
  }

  @Test
  void offersNothingWhileThePairIsNotTrading() {
    start();
    binance.setStatus("BREAK");
    binance.socket().close();
    eventually().until(() -> output.toString().contains("not trading on Binance (status BREAK)"));
    awaitBook(EMPTY);

    binance.setStatus("TRADING");
    awaitBook(FIRST_BOOK);
  }

  @Test
  void waitsOutAHaltAndEndsAtADelisting() throws Exception {
    Market market = start();
    market.setPhase(Phase.PHASE_HALT);
    binance.send(update(101, 101, "10.00:1", ""));
    eventually().until(() -> output.toString().contains("market_halted"));
    market.setPhase(Phase.PHASE_OPEN);
    awaitBook("10.00:1.0 9.95:3.0 | 10.05:1.0 10.10:2.0");

    market.delist();
    assertThat(status.get()).isOne();
    assertThat(output.toString()).contains(symbol + ": delisted");
  }

  @Test
  void refusesAnInstrumentWithACoarserTick() {
    client.putInstrument(Instrument.newBuilder().setSymbol(symbol).build());

    assertThat(Run.outcry(command).errorLine(1))
        .contains("tick 1 and lot 1, but Binance has 0.05 and 0.1");
  }

  @Test
  void itsOrdersEndWithItsProcess(@TempDir Path folder) {
    try (var cluster = new Cluster(folder)) {
      Server mirror = cluster.start(command).awaitReady();
      assertThat(book()).isEqualTo(FIRST_BOOK);
      mirror.kill();
      awaitBook(EMPTY);

      assertThat(mirror.restart().awaitReady().stop().status()).isZero();
      assertThat(book()).isEqualTo(EMPTY);
    }
  }

  private int mirror() {
    var printer = new PrintWriter(output);
    List<String> words = Arrays.stream(command).map(String::valueOf).toList();
    return Main.run(words, Map.of(), printer, printer);
  }

  private Market start() {
    thread.start();
    eventually().until(() -> status.isDone() || output.toString().contains("ready"));
    assertThat(output.toString()).contains("ready symbol=" + symbol);
    return client.market(symbol);
  }

  private void awaitBook(String expected) {
    eventually().untilAsserted(() -> assertThat(book()).isEqualTo(expected));
  }

  private String book() {
    Market market = client.market(symbol);
    var depth = market.depth(10);
    Units units = market.units();
    return words(depth.getBidsList(), units) + " | " + words(depth.getAsksList(), units);
  }

  private static String words(List<Level> side, Units units) {
    return side.stream()
        .map(level -> units.price(level.getPrice()) + ":" + units.quantity(level.getQuantity()))
        .collect(joining(" "));
  }
}

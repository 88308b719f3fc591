package dev.outcry.tests.deploy;

import static dev.outcry.tests.cluster.Endpoints.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.tests.deploy.Programs.Program;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples, from their source files, against a live exchange. */
class ExamplesIT {
  private final SharedExchange exchange = SharedExchange.get();
  private final OutcryClient client = exchange.connect();
  private final String symbol = SharedExchange.unique("EXAMPLE");
  private final Account alice = client.account(SharedExchange.unique("alice"));
  private final Account bob = client.account(SharedExchange.unique("bob"));
  private final Programs programs;

  ExamplesIT(@TempDir Path folder) {
    programs = new Programs(folder);
  }

  static Path source(String project, String name) {
    return Programs.ROOT.resolve(
        "examples/%s/src/main/java/dev/outcry/examples/%s.java".formatted(project, name));
  }

  @AfterEach
  void close() {
    programs.close();
    client.close();
  }

  @Test
  void theMarketMakerLeansAgainstItsFillsAndLeavesNoQuotesBehind() {
    Market market = list();
    Program maker =
        programs.java(source("market-maker", "MarketMaker"), exchange.grpc(), symbol, "100.00");
    maker.awaitLine("quoting");
    awaitPrices(market, 99_98L, 100_02L);

    alice.submit(market.buy("10").atMarket());

    maker.awaitLine("sold 10 at 100.02, position -10");
    awaitPrices(market, 100_01L, 100_05L);
    maker.kill();
    awaitPrices(market);
  }

  @Test
  void theFeedConsumerFollowsTradesAndTheBook() {
    Program consumer =
        programs.java(source("feed-consumer", "FeedConsumer"), exchange.kafka(), symbol);
    Market market = list();
    bob.submit(market.sell("4").limit("100.50"));
    alice.submit(market.buy("10").limit("101.00"));

    consumer.awaitLine("trade 1: 4 at 100.50");
    consumer.awaitLine("book 2: bid 6 at 101.00, ask none");
    assertThat(consumer.lines()).noneMatch(line -> line.contains("waiting"));
  }

  @Test
  void theNodeTraderKeepsNumbersThatADoubleWouldRound() {
    Path project = Programs.ROOT.resolve("examples/node-trader");
    assumeTrue(
        Programs.onPath("node").isPresent() && Files.isDirectory(project.resolve("node_modules")),
        "needs Node.js, and npm install in examples/node-trader");
    Market market = list();
    // 2^53 + 1 cents.
    String price = "90071992547409.93";
    bob.submit(market.sell("1").limit(price));
    Path script = project.resolve("trader.js");

    Run bought =
        programs.start("node", script, exchange.grpc(), "buy", symbol, 3, price).awaitExit();
    Run refused = programs.start("node", script, exchange.grpc(), "buy", symbol, 0, 1).awaitExit();

    assertThat(bought.lines())
        .map(line -> line.replaceFirst("^order \\d{19} ", ""))
        .containsExactly("accepted: 3 open", "fill: 1 at " + price, "ended: 0 open", "position: 1");
    assertThat(refused.errorLine(1)).isEqualTo("REJECT_REASON_QUANTITY_NOT_POSITIVE");
    awaitPrices(market);
  }

  private Market list() {
    client.putInstrument(
        Instrument.newBuilder().setSymbol(symbol).setPriceScale(2).setMaxPrice(1L << 54).build());
    return client.market(symbol);
  }

  /** Waits until the book has just these prices, bids first. */
  private static void awaitPrices(Market market, Long... prices) {
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> {
              var depth = market.depth(10);
              assertThat(Stream.of(depth.getBidsList(), depth.getAsksList()).flatMap(List::stream))
                  .map(Level::getPrice)
                  .containsExactly(prices);
            });
  }
}

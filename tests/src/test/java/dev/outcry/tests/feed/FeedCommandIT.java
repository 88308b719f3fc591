package dev.outcry.tests.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outcry.cli.Main;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.wire.BookChecksum;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(180)
class FeedCommandIT {
  private static final String TIME = "20\\d\\d-[-0-9]+T[0-9:.]+Z";

  private final SharedExchange exchange = SharedExchange.get();
  private final String symbol = SharedExchange.unique("FEED");

  @BeforeEach
  void trade() {
    command("list", symbol, "--tick", "0.00000001", "--lot", "0.001");
    command("sell", symbol, "2", "--price", "0.00000070");
    command("buy", symbol, "0.5", "--market");
  }

  @Test
  void printsTradesAsCsvAndJson() {
    await().atMost(Endpoints.PATIENCE).until(() -> feed("trades").size() == 2);
    List<String> csv = feed("trades");
    assertThat(csv.get(0)).isEqualTo("symbol,trade_id,price,quantity,aggressor,time");
    assertThat(csv.get(1)).matches(symbol + ",1,0.00000070,0.500,buy," + TIME);
    assertThat(feed("trades", "--json"))
        .singleElement()
        .asString()
        .matches(
            """
            \\{"symbol":"%s","trade_id":1,"price":"0.00000070","quantity":"0.500","aggressor":"buy","time":"%s"}"""
                .formatted(symbol, TIME));
  }

  @Test
  void printsTheBookAsCsvAndJson() {
    await().atMost(Endpoints.PATIENCE).until(() -> feed("book").toString().contains(",1.500,"));
    String checksum = Long.toUnsignedString(BookChecksum.of(false, 70, 1500, 1));
    List<String> csv = feed("book");
    assertThat(csv.get(0))
        .isEqualTo("symbol,sequence,kind,side,price,quantity,orders,checksum,time");
    assertThat(csv.get(1)).matches(symbol + ",0,snapshot,clear,,,,0," + TIME);
    assertThat(csv)
        .anyMatch(
            line ->
                line.matches(symbol + ",2,delta,sell,0.00000070,1.500,1," + checksum + "," + TIME));
    assertThat(feed("book", "--json"))
        .anyMatch(
            line ->
                line.contains(
                    """
                    "sequence":2,"kind":"delta","bids":[],"asks":[["0.00000070","1.500",1]],"checksum":"%s","""
                        .formatted(checksum)));
  }

  @Test
  void followsLiveUntilItsOutputCloses() {
    await().atMost(Endpoints.PATIENCE).until(() -> feed("trades").size() == 2);
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    List<String> arguments =
        List.of("feed", "trades", "--kafka", exchange.kafka(), "--symbol", symbol);
    CompletableFuture<Integer> running =
        CompletableFuture.supplyAsync(
            () -> Main.run(arguments, Map.of(), out, new PrintWriter(new StringWriter())));
    await().atMost(Endpoints.PATIENCE).until(() -> text.toString().startsWith("symbol,"));
    command("buy", symbol, "0.25", "--market");
    await()
        .atMost(Endpoints.PATIENCE)
        .until(() -> text.toString().contains(symbol + ",2,0.00000070,0.250,"));

    out.close();
    assertThat(running.join()).isEqualTo(1);
    assertThat(text.toString()).hasLineCount(2);
  }

  private void command(Object... arguments) {
    Run.outcryWith(Map.of("OUTCRY_SERVER", exchange.grpc()), arguments).lines();
  }

  private List<String> feed(String... arguments) {
    Stream<String> whole =
        Stream.of(
            "--kafka", exchange.kafka(), "--from-beginning", "--until-end", "--symbol", symbol);
    return Run.outcry(
            Stream.of(Stream.of("feed"), Stream.of(arguments), whole)
                .flatMap(words -> words)
                .toArray())
        .lines();
  }
}

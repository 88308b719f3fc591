package dev.outcry.tests.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.OutcryClient;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.v1.Trade;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

class ReplayIT extends ReplayContract {
  private static final String TRADES_TOPIC = "outcry.trades";

  private final SharedExchange exchange = SharedExchange.get();

  @Override
  List<String> venueFlags() {
    return List.of("--server", exchange.grpc());
  }

  @Test
  void aLaterRunMeetsTheOrdersAndTermsOfAnEarlierOne() throws IOException {
    String symbol = SharedExchange.unique("LATER");
    String first =
        """
        id,account,side,price,quantity
        short,al,sell,10.5,5
        a long text id,al,sell,11,5
        41,bo,sell,12,5
        """;
    replayOn(symbol, first, "--tick", "0.5").lines();

    String second =
        """
        action,id,account,side,price,quantity
        cancel,a long text id,al,,,
        new,1,cy,buy,12.01,1
        new,2,cy,buy,12,6
        """;
    Run run = replayOn(symbol, second, "--print", "trades");
    assertThat(run.lines().stream().skip(1))
        .containsExactly(symbol + ",10.5,5,2,short,buy", symbol + ",12.0,1,2,41,buy");
    assertThat(run.err()).contains("keeps its tick of 0.5");

    assertThat(replayOn(symbol, "action\nopen\n", "--print", "book").lines().stream().skip(1))
        .containsExactly(symbol + ",sell,12.0,41,4,4");
  }

  @Test
  void givesTheMoneyCaseItsExpectedOutputOneByOne() throws IOException {
    checkMoneyCase("--one-by-one");
  }

  /** Two accounts are often short of money and two never are, in symbols that share their quote. */
  @Test
  void moneyDoesNotMakeTheOutputDifferFromThatInProcess() throws IOException {
    var file = new StringBuilder("action,account,id,asset,amount,symbol,side,price,quantity\n");
    for (int account = 0; account < 4; account++) {
      int scale = account < 2 ? 1 : 1_000_000;
      file.append("deposit,a%1$s~,%1$s,EUR~,%2$s\n".formatted(account, 200 * scale));
      file.append("deposit,a%1$s~,%1$s,GLD~,%2$s\n".formatted(account, 10 * scale));
      file.append("deposit,a%1$s~,%1$s,OIL~,%2$s\n".formatted(account, 10 * scale));
    }
    Random random = new Random(1);
    for (int id = 0; id < 150; id++) {
      file.append(
          "new,a%s~,%s,,,%s~,%s,%s,%s\n"
              .formatted(
                  random.nextInt(4),
                  id,
                  random.nextBoolean() ? "G" : "O",
                  random.nextBoolean() ? "buy" : "sell",
                  18 + random.nextInt(5),
                  1 + random.nextInt(6)));
    }
    var inProcess = new ReplayTest();
    inProcess.folder = folder;
    Run expected = inProcess.replayFunded(FUNDED, file.toString(), "--print", "balances");
    assertThat(expected.err()).contains("insufficient_funds");
    assertThat(replayFunded(FUNDED, file.toString(), "--print", "balances")).isEqualTo(expected);
  }

  @Test
  void aMovementHasItsIdAsTypedAndListsNoSymbol() throws IOException {
    String name = SharedExchange.unique("TYPED");
    Path assets =
        Files.writeString(folder.resolve("assets"), "assets: [{code: " + name + ", scale: 0}]");
    String file = "action,account,id,asset,amount\ndeposit,%1$s,007,%1$s,5\n".formatted(name);
    replayOn(name, file, "--instruments", assets).lines();
    try (OutcryClient client = exchange.connect()) {
      assertThat(client.treasury().deposit("007", name, name, new BigDecimal(5)).getRepeated())
          .isTrue();
      assertThat(client.instruments())
          .noneMatch(each -> each.getInstrument().getSymbol().equals(name));
    }

    Files.writeString(assets, "assets: [{code: " + name + ", scale: 1}]");
    assertThat(replayOn(name, file, "--instruments", assets).errorLine(1))
        .contains(name, "scale", "Nothing was sent");
  }

  /** ReplayTest holds the whole of this workload against other engines. */
  @Test
  void aFloodOfOrdersTradesAsItDoesInProcess() throws IOException {
    Path file = folder.resolve("flood.csv");
    try (var workload = Files.newInputStream(ReferenceData.file("data/consensus/normal.csv.gz"));
        var rows =
            new BufferedReader(new InputStreamReader(new GZIPInputStream(workload), UTF_8))) {
      Files.write(file, rows.lines().limit(100_000).toList());
    }

    assertThat(outcry(file, "--tick", 1, "--print", "trades").lines())
        .hasSizeGreaterThan(1000)
        .isEqualTo(Run.outcry("replay", file, "--tick", 1, "--print", "trades").lines());
  }

  @Test
  void anUnreachableServerGetsOneLine() throws IOException {
    Path file = Files.writeString(folder.resolve("orders.csv"), "action\nopen\n");
    String address = Cluster.freeAddresses(1).get(0);
    assertThat(Run.outcry("replay", file, "--server", address).errorLine(1))
        .contains(address, "Nothing was sent");
  }

  /** A consumer with nothing of ours but the schema reads the same trades. */
  @Override
  void afterNasdaq(List<String> printed) {
    List<String> expected = new ArrayList<>();
    for (String line : printed) {
      String[] cells = line.split(",");
      expected.add(
          "%d %s %s AGGRESSOR_%S".formatted(expected.size() + 1, cells[1], cells[2], cells[5]));
    }
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            exchange.kafka(),
            "isolation.level",
            "read_committed",
            "auto.offset.reset",
            "earliest");
    List<String> consumed = new ArrayList<>();
    try (var consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(
          consumer.partitionsFor(TRADES_TOPIC).stream()
              .map(p -> new TopicPartition(TRADES_TOPIC, p.partition()))
              .toList());
      Awaitility.await()
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(1))
          .atMost(Endpoints.PATIENCE)
          .until(
              () -> {
                for (var record : consumer.poll(Duration.ofMillis(100))) {
                  if (record.key().equals("AAPL")) {
                    consumed.add(describe(Trade.parseFrom(record.value())));
                  }
                }
                return consumed.size() >= expected.size();
              });
    }
    assertThat(consumed).isEqualTo(expected);
  }

  private static String describe(Trade trade) {
    return "%d %s %s %s"
        .formatted(
            trade.getTradeId(),
            BigDecimal.valueOf(trade.getPrice(), trade.getPriceScale()),
            BigDecimal.valueOf(trade.getQuantity(), trade.getQuantityScale()),
            trade.getAggressor());
  }
}

package dev.outcry.tests.watch;

import static dev.outcry.tests.watch.Patience.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.outcry.binance.BinanceFeed;
import dev.outcry.binance.BinanceView;
import dev.outcry.client.LocalBook.PriceLevel;
import dev.outcry.tests.replay.ReferenceData;
import dev.outcry.tests.watch.LoopbackBinance.Answer;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

/** Plays a recording of Binance, and checks each best bid and offer against Binance's own. */
class BinanceRecordingTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @Test
  void theTopOfTheBookEqualsBinancesAfterEveryUpdate() throws Exception {
    String exchangeInfo = json(lines("exchange-info").get(0));
    List<String> stream = lines("stream").stream().map(BinanceRecordingTest::json).toList();
    int applied = 0;
    int checked = 0;
    for (String snapshot : lines("snapshots")) {
      String pair = snapshot.replaceFirst(".*symbol=(\\w+)&.*", "$1");
      var tickers = new TreeMap<Long, JsonNode>();
      List<String> messages = new ArrayList<>();
      long lastId = JSON.readTree(json(snapshot)).path("lastUpdateId").asLong();
      for (String message : stream) {
        JsonNode event = JSON.readTree(message).path("data");
        if (event.path("s").asText().equals(pair)) {
          messages.add(message);
          if (!event.has("e")) {
            tickers.put(event.path("u").asLong(), event);
          } else if (event.has("U")) {
            lastId = Math.max(lastId, event.path("u").asLong());
          }
        }
      }
      List<BinanceView> tops = play(pair, exchangeInfo, json(snapshot), messages, lastId);
      for (BinanceView top : tops.subList(1, tops.size())) {
        applied++;
        Map.Entry<Long, JsonNode> ticker = tickers.floorEntry(top.updateId());
        if (ticker != null) {
          checked++;
          assertThat(numbers(top.bids().get(0), top.asks().get(0)))
              .as("%s after update %d", pair, top.updateId())
              .usingElementComparator(BigDecimal::compareTo)
              .containsExactlyElementsOf(numbers(ticker.getValue()));
        }
      }
    }
    assertThat(applied).isEqualTo(590);
    assertThat(checked).isEqualTo(567);
  }

  /** Half of the stream comes before the snapshot, and so has to be buffered. */
  private static List<BinanceView> play(
      String pair, String exchangeInfo, String snapshot, List<String> messages, long lastId)
      throws InterruptedException {
    List<BinanceView> tops = new CopyOnWriteArrayList<>();
    var recorder =
        new BinanceFeed.Listener() {
          @Override
          public void onBook(BinanceView top) {
            tops.add(top);
          }
        };
    int half = messages.size() / 2;
    try (var binance = new LoopbackBinance()) {
      binance.script.add(() -> Answer.ok(exchangeInfo));
      binance.script.add(
          () -> {
            binance.send(messages.subList(0, half).toArray(String[]::new));
            binance.ping("buffered");
            return Answer.ok(snapshot);
          });
      try (var feed = BinanceFeed.start(binance.settings(pair, Patience.LIMIT), recorder)) {
        binance.send(messages.subList(half, messages.size()).toArray(String[]::new));
        eventually().until(() -> tops.get(tops.size() - 1).updateId() == lastId);
        assertThat(feed.view(1).statistics().gaps()).isZero();
      }
    }
    return tops;
  }

  private static List<BigDecimal> numbers(PriceLevel bid, PriceLevel ask) {
    return List.of(bid.price(), bid.quantity(), ask.price(), ask.quantity());
  }

  private static List<BigDecimal> numbers(JsonNode ticker) {
    return Stream.of("b", "B", "a", "A").map(f -> new BigDecimal(ticker.path(f).asText())).toList();
  }

  private static List<String> lines(String name) throws IOException {
    var file = ReferenceData.file("data/binance/" + name + ".txt.gz");
    try (var in = new GZIPInputStream(Files.newInputStream(file))) {
      return new String(in.readAllBytes(), UTF_8).lines().filter(l -> l.contains("{")).toList();
    }
  }

  private static String json(String line) {
    return line.substring(line.indexOf('{'));
  }
}

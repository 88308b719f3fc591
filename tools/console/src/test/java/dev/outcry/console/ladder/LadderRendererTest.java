package dev.outcry.console.ladder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.FeedStatistics;
import dev.outcry.client.LocalBook.PriceLevel;
import dev.outcry.v1.Aggressor;
import dev.outcry.v1.Trade;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Scanner;
import org.jline.utils.AttributedString;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LadderRendererTest {
  private final LadderRenderer renderer = new LadderRenderer();
  private Optional<String> problem = Optional.empty();

  @Test
  void drawsTheLadderBesideTheTrades() {
    LadderFrame frame = frame("99.95 30 99.90 40", "100.05 10 100.10 5");

    assertThat(renderer.screen(frame, Instant.EPOCH, 2, 79, 24))
        .extracting(line -> line.toString().stripTrailing())
        .containsExactly(
            "XYZ  live  open  00:00:00 UTC",
            "mid 100.000  microprice 100.0250  imbalance +50.0% best, +64.7% shown",
            "      PRICE  SIZE  TOTAL  ORDERS                      TRADED   PRICE  SIZE   BY",
            "ask  100.10     5     15       1  █▉                00:00:01  100.05     3  buy",
            "ask  100.05    10     10       1  ███▊",
            "spread 0.10 (2 ticks, 10.00 bp)",
            "bid   99.95    30     30       1  ███████████▎",
            "bid   99.90    40     70       1  ███████████████",
            "messages 9  gaps 1  reconnects 2  latency 1.5 ms, max 4.0  q quits");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''         | ''         | the book is empty                   | mid -  microprice -
          1.00 1     | ''         | no asks                             | mid -  microprice -
          ''         | 1.00 1     | no bids                             | mid -  microprice -
          -0.05 1    | 0.05 3     | spread 0.10 (2 ticks)               | mid 0.000  microprice -0.0250
          -10.05 1   | -9.95 1    | spread 0.10 (2 ticks, 100.00 bp)    | mid -10.000
          0.00 1     | 0.00 1     | LOCKED 0.00 (0 ticks)               | mid 0.000
          10.05 1    | 9.95 1     | CROSSED -0.10 (-2 ticks, -100.00 bp) | mid 10.000
          99999.95 1 | 100000.00 1 | spread 0.05 (1 tick, 0.0050 bp)    | mid 99999.975
          """)
  void describesAnyBook(String bids, String asks, String spread, String prices) {
    assertThat(renderer.plainText(frame(bids, asks), Instant.EPOCH))
        .anyMatch(line -> line.startsWith(spread))
        .anyMatch(line -> line.startsWith(prices))
        .allMatch(line -> line.matches("[ -~]*"));
  }

  @Test
  void aLostFeedIsNamedAndItsWordsStayText() {
    problem = Optional.of("gone\033[2J away");

    assertThat(renderer.plainText(frame("", ""), Instant.EPOCH))
        .startsWith("XYZ  FEED LOST  open  00:00:00 UTC", "gone?[2J away")
        .anyMatch(line -> line.startsWith("no current book"));
  }

  @Test
  void fitsEveryScreenAndKeepsLongNumbersWholeOnAPage() {
    String most = "9223372036854775807";
    LadderFrame frame = frame("0.00000001 " + most + " 0.00 " + most, most + " 1");

    for (int width = 1; width <= 140; width++) {
      for (int height : new int[] {1, 5, 24}) {
        List<AttributedString> lines = renderer.screen(frame, Instant.EPOCH, 1000, width, height);
        assertThat(lines).hasSizeLessThanOrEqualTo(height);
        assertThat(lines.stream().mapToInt(AttributedString::length).max().orElseThrow())
            .isLessThanOrEqualTo(width);
      }
    }
    assertThat(String.join("\n", renderer.plainText(frame, Instant.EPOCH)))
        .contains(" 0.00000001 ", " 18446744073709551614 ");
  }

  private LadderFrame frame(String bids, String asks) {
    Trade.Builder trade = Trade.newBuilder().setPrice(10005).setPriceScale(2).setQuantity(3);
    return new LadderFrame(
        "XYZ",
        "open",
        new BigDecimal("0.05"),
        problem,
        side(bids),
        side(asks),
        List.of(trade.setAggressor(Aggressor.AGGRESSOR_BUY).setTimeNs(1_000_000_000).build()),
        new FeedStatistics(9, 1, 0, 2, Duration.ofNanos(1_500_000), Duration.ofMillis(4)));
  }

  private static List<PriceLevel> side(String pricesAndSizes) {
    return new Scanner(pricesAndSizes)
        .findAll("(\\S+) (\\S+)")
        .map(m -> new PriceLevel(new BigDecimal(m.group(1)), new BigDecimal(m.group(2)), 1))
        .toList();
  }
}

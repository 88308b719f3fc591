package dev.outcry.tests.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.LocalBook;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.StreamSettings;
import dev.outcry.client.feed.FeedReader;
import dev.outcry.client.feed.FeedSettings;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Report;
import dev.outcry.wire.BookChecksum;
import dev.outcry.wire.DepthCopy;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Runs the guides' Java examples, and checks that each complete one is a copy of this code or of
 * examples/first-order.
 */
class ManualIT extends OwnMarket {
  private static final Path ROOT = Path.of(System.getProperty("outcry.root"));

  private final StringWriter printed = new StringWriter();
  private final PrintWriter out = new PrintWriter(printed);

  @BeforeEach
  void offer() {
    bob.submit(market.sell("4").limit("100.50"));
  }

  @Test
  void orderStream() {
    OrderListener listener =
        new OrderListener() {
          @Override
          public void onReport(Report report) {
            out.println(report.getType() + " " + report.getOrder().getOrderId());
          }
        };
    try (OrderStream stream = client.openStream(StreamSettings.defaults(), listener)) {
      stream.send(market.sell("5").limit("102.00").id(1).toRequest("bob"));
      stream.send(market.cancel(1).toRequest("bob"));
      stream.flush();
    }
    assertThat(printed.toString().lines())
        .containsExactly("REPORT_TYPE_ACCEPTED 1", "REPORT_TYPE_ENDED 1");
  }

  @Test
  void localBook() {
    try (LocalBook book = market.subscribeBook()) {
      book.bestAsk().ifPresent(ask -> out.println(ask.quantity() + " offered at " + ask.price()));
    }
    assertThat(printed.toString().lines()).containsExactly("4 offered at 100.50");
  }

  @Test
  void bookTopic() {
    String kafka = SharedExchange.get().kafka();
    eventually()
        .until(() -> publishedBook().stream().anyMatch(update -> update.getAsksCount() > 0));
    Map<String, DepthCopy> books = new HashMap<>();
    FeedSettings settings = FeedSettings.of(kafka).withFromBeginning().withUntilEnd();
    try (FeedReader<BookUpdate> reader = FeedReader.book(settings)) {
      reader.forEach(
          update -> books.computeIfAbsent(update.getSymbol(), s -> new DepthCopy()).apply(update));
    }
    assertThat(books.get(symbol).asks().values()).containsExactly(level(10050, 4, 1));
  }

  @Test
  void theManualShowsThisCodeAndTheTrueChecksum() throws IOException {
    String source =
        Files.readString(ROOT.resolve("tests/src/test/java/dev/outcry/tests/api/ManualIT.java"))
            + Files.readString(
                ROOT.resolve(
                    "examples/first-order/src/main/java/dev/outcry/examples/FirstOrder.java"));
    String manual =
        Files.readString(ROOT.resolve("docs/guides/write-a-client.md"))
            + Files.readString(ROOT.resolve("docs/guides/read-the-feeds.md"));
    assertThat(
            Pattern.compile("(?s)```java(.*?)```")
                .matcher(manual)
                .results()
                .map(block -> block.group(1))
                .filter(example -> !example.contains("...")))
        .hasSize(5)
        .allSatisfy(example -> assertThat(source).containsIgnoringWhitespaces(example));
    assertThat(manual).contains(Long.toUnsignedString(BookChecksum.of(true, 10150, 10, 1)));
  }
}

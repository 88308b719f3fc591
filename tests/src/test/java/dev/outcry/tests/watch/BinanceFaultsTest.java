package dev.outcry.tests.watch;

import static dev.outcry.tests.watch.LoopbackBinance.PAIR;
import static dev.outcry.tests.watch.LoopbackBinance.event;
import static dev.outcry.tests.watch.LoopbackBinance.snapshot;
import static dev.outcry.tests.watch.LoopbackBinance.update;
import static dev.outcry.tests.watch.Patience.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.binance.BinanceFeed;
import dev.outcry.binance.BinanceSettings;
import dev.outcry.binance.BinanceView;
import dev.outcry.client.LocalBook.PriceLevel;
import dev.outcry.tests.watch.LoopbackBinance.Answer;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.java_websocket.enums.Opcode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What the feed does about each thing that Binance, or the way to it, can do. */
@Timeout(120)
class BinanceFaultsTest implements BinanceFeed.Listener {
  private static final String DEPTH = "/api/v3/depth";
  private static final String STREAM = "/stream";
  private static final String LATER = snapshot(200, "9.00:1", "9.10:2");
  private static final String LATER_BOOK = "9.00:1.0 | 9.10:2.0";

  private final LoopbackBinance binance = new LoopbackBinance();
  private final List<String> problems = new CopyOnWriteArrayList<>();
  private BinanceFeed feed;

  @AfterEach
  void stop() {
    if (feed != null) {
      feed.close();
    }
    binance.close();
  }

  @Override
  public void onProblem(String problem) {
    problems.add(problem);
  }

  @Test
  void buffersTheStreamAndDropsWhatTheSnapshotHolds() throws Exception {
    binance.script.add(() -> Answer.ok(binance.exchangeInfo));
    binance.script.add(
        () -> {
          binance.send(
              update(90, 100, "9.85:7", ""),
              update(99, 102, "9.95:0 9.70:0", ""),
              update(103, 103, "", "10.05:1.50000000"));
          binance.ping("buffered");
          return Answer.ok(binance.snapshot);
        });
    start(Patience.LIMIT);

    awaitBook("9.90:4.0 | 10.05:1.5 10.10:2.0");
    assertThat(problems).isEmpty();
    assertThat(binance.requests)
        .containsExactlyInAnyOrder(
            "/api/v3/exchangeInfo?symbol=ABCXYZ",
            "/stream?streams=abcxyz@depth@100ms/abcxyz@aggTrade",
            "/api/v3/depth?symbol=ABCXYZ&limit=5000");
  }

  @Test
  void aGapBringsSnapshotsUntilOneIsNewEnough() throws Exception {
    start(Patience.LIMIT);
    binance.script.add(() -> Answer.ok(snapshot(199, "1.00:1", "")));
    binance.snapshot = LATER;
    binance.send(update(201, 201, "9.00:5", ""));

    awaitBook("9.00:5.0 | 9.10:2.0");
    assertThat(problems)
        .containsExactly(
            "Binance's stream skipped an update; trying again after 0.005 s",
            "Binance's snapshot is older than its stream; trying again after 0.01 s");
    assertThat(feed.view(1).statistics().gaps()).isOne();
    assertThat(binance.count(STREAM)).isOne();
  }

  @ParameterizedTest
  @CsvSource({
    "429, 7, 7",
    "418, 259200, 259200",
    "429, '', 60",
    "418, soon, 120",
    "403, 9, 9",
    "403, '', 300"
  })
  void aLimitIsWaitedOutWithNoBookAndNoRequest(int status, String retryAfter, int seconds)
      throws Exception {
    start(Patience.LIMIT);
    binance.script.add(() -> new Answer(status, retryAfter, "{\"code\":-1003}"));
    binance.send(update(150, 150, "", ""));

    eventually().until(() -> problems.size() == 2);
    BinanceView view = feed.view(5);
    assertThat(view.problem().orElseThrow())
        .contains("(HTTP " + status + ")")
        .endsWith("; trying again after " + seconds + " s");
    assertThat(view.bids()).isEmpty();
    assertThat(binance.count(DEPTH)).isEqualTo(2);
  }

  @Test
  void takesNoSnapshotWhileTheAddressIsNearItsWeightLimit() throws Exception {
    // An interval so long that it cannot end during the test.
    String limit =
        """
        {"rateLimits":[{"rateLimitType":"REQUEST_WEIGHT","interval":"DAY","intervalNum":99999,
          "limit":1200}],""";
    binance.exchangeInfo = limit + binance.exchangeInfo.substring(1);
    binance.script.add(() -> Answer.ok(binance.exchangeInfo));
    binance.script.add(
        () -> {
          binance.headers.put("X-MBX-USED-WEIGHT-99999D", "900");
          return Answer.ok(binance.snapshot);
        });
    start(Patience.LIMIT);
    binance.send(update(150, 150, "", ""));

    eventually().until(() -> problems.size() == 2);
    assertThat(problems.get(1))
        .startsWith("this address is near Binance's limit on request weight");
    assertThat(binance.count(DEPTH)).isOne();
  }

  @Test
  void aQuietPairIsCheckedCheaplyAndHasNoBookWhileItIsNotTrading() throws Exception {
    start(Duration.ofSeconds(1));
    eventually().until(() -> binance.requests.contains(DEPTH + "?symbol=ABCXYZ&limit=1"));

    binance.setStatus("HALT");
    String halted = "ABCXYZ is not trading on Binance (status HALT)";
    eventually().until(() -> feed.view(1).problem().orElse("").startsWith(halted));
    assertThat(feed.view(1).bids()).isEmpty();
    assertThat(feed.listing().status()).isEqualTo("HALT");

    binance.snapshot = LATER;
    binance.setStatus("TRADING");
    awaitBook(LATER_BOOK);
  }

  @Test
  void followsAPairWhoseNameIsNotAscii() throws Exception {
    binance.exchangeInfo = binance.exchangeInfo.replace(PAIR, "试验XYZ");
    feed = BinanceFeed.start(binance.settings("试验xyz", Patience.LIMIT), this);
    binance.send(update(101, 101, "9.95:0", "10.10:0").replace(PAIR, "试验XYZ"));

    awaitBook("9.90:4.0 | 10.05:1.0");
    assertThat(binance.requests)
        .map(request -> request.replace("%E8%AF%95%E9%AA%8C", "~"))
        .containsExactlyInAnyOrder(
            "/api/v3/exchangeInfo?symbol=~XYZ",
            "/stream?streams=~xyz@depth@100ms/~xyz@aggTrade",
            "/api/v3/depth?symbol=~XYZ&limit=5000");
  }

  @Test
  void startsAfterALimitAndAServerError() throws Exception {
    binance.script.add(() -> new Answer(429, "1", ""));
    binance.script.add(() -> new Answer(503, "", "<html>"));
    start(Patience.LIMIT);

    assertThat(problems).hasSize(2);
    assertThat(book()).isEqualTo("9.95:3.0 9.90:4.0 | 10.05:1.0 10.10:2.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          400 | {"code":-1121,"msg":"Invalid symbol."} | Binance has no spot symbol ABCXYZ
          200 | {"symbols":[]}                         | Binance has no spot symbol ABCXYZ
          403 | <html>                                 | Binance's firewall has blocked this address (HTTP 403), which usually lasts 5 minutes
          451 | {"code":0}                             | Binance does not serve this location (HTTP 451)
          """)
  void aLastingRefusalIsNotTriedAgain(int status, String body, String message) {
    binance.script.add(() -> new Answer(status, "", body));

    assertThatThrownBy(() -> start(Patience.LIMIT)).hasMessage(message);
    assertThat(binance.requests).hasSize(1);
  }

  @Test
  void aRefusedHandshakeIsReadLikeAnyOtherAnswer() {
    binance.script.add(() -> Answer.ok(binance.exchangeInfo));
    binance.script.add(() -> new Answer(429, "1", ""));
    binance.script.add(() -> new Answer(451, "", ""));
    URI refusing = URI.create("ws://" + binance.restUrl().getAuthority());

    assertThatThrownBy(
            () -> BinanceFeed.start(BinanceSettings.of(PAIR, binance.restUrl(), refusing), this))
        .hasMessageContaining("HTTP 451");
    assertThat(problems).singleElement().asString().endsWith("429); trying again after 1 s");
  }

  @Test
  void aFaultThatOutlastsTheStartIsReported() {
    binance.snapshot = "{\"lastUpdateId\":1}";

    assertThatThrownBy(() -> start(Patience.LIMIT)).hasMessageContaining("a list in bids");
    assertThat(binance.count(DEPTH)).isEqualTo(4);
  }

  @Test
  void aPairThatIsWithdrawnLaterEndsTheFeed() throws Exception {
    start(Patience.LIMIT);
    binance.script.add(() -> new Answer(400, "", "{\"code\":-1121}"));
    binance.socket().close();

    eventually()
        .untilAsserted(() -> assertThatThrownBy(this::book).hasMessageContaining("no spot symbol"));
  }

  @Test
  void answersPingsJoinsFragmentsAndPassesOverOtherEvents() throws Exception {
    start(Patience.LIMIT);
    binance.ping("12345");
    binance.send("{\"result\":null,\"id\":1}", update(101, 101, "1:1", "").replace(PAIR, "OTHER"));
    byte[] whole = update(101, 101, "9.95:0 9.90:0", "10.10:0").getBytes(UTF_8);
    binance.socket().sendFragmentedFrame(Opcode.TEXT, ByteBuffer.wrap(whole, 0, 9).slice(), false);
    var rest = ByteBuffer.wrap(whole, 9, whole.length - 9).slice();
    binance.socket().sendFragmentedFrame(Opcode.TEXT, rest, true);

    awaitBook(" | 10.05:1.0");
    assertThat(binance.pongs).containsExactly("12345");
    assertThat(problems).isEmpty();
  }

  @Test
  void reconnectsAfterTheDailyDisconnect() throws Exception {
    start(Patience.LIMIT);
    binance.snapshot = LATER;
    binance.socket().close(1001);

    awaitBook(LATER_BOOK);
    assertThat(problems).singleElement().asString().contains("closed the stream (code 1001)");
    assertThat(feed.view(1).statistics().reconnects()).isOne();
  }

  static Stream<String> messagesThatEndAConnection() {
    return Stream.of(
        "{\"stream\":\"!serverShutdown\",\"data\":{\"e\":\"serverShutdown\",\"E\":1}}",
        "\033[2Jnot JSON",
        "",
        update(101, 101, "9.95:-1", ""),
        update(101, 101, "1e999999999:1", ""),
        update(101, 101, "9.95", ""),
        update(102, 101, "", ""),
        event("\"e\":\"depthUpdate\",\"E\":1,\"U\":101,\"b\":[],\"a\":[]"),
        " ".repeat(5 << 20) + "{}");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("messagesThatEndAConnection")
  void startsAfreshAfterAShutdownNoticeOrAMalformedMessage(String message) throws Exception {
    start(Patience.LIMIT);
    binance.snapshot = LATER;
    binance.send(message);

    awaitBook(LATER_BOOK);
    assertThat(problems).singleElement().asString().matches("Binance[ -~]+");
  }

  @Test
  void aSilentConnectionIsReplaced() throws Exception {
    binance.answersPings = false;
    start(Duration.ofSeconds(1));

    eventually().until(() -> problems.stream().anyMatch(p -> p.contains("has gone silent")));
    binance.snapshot = LATER;
    awaitBook(LATER_BOOK);
  }

  @Test
  void aStreamThatOnlyAnswersPingsIsReplacedOnceTheBookHasMoved() throws Exception {
    start(Duration.ofSeconds(1));
    binance.snapshot = LATER;

    awaitBook(LATER_BOOK);
    assertThat(binance.count(STREAM)).isGreaterThan(1);
  }

  private void start(Duration silence) throws InterruptedException {
    feed = BinanceFeed.start(binance.settings("abcxyz", silence), this);
  }

  private void awaitBook(String expected) {
    eventually().untilAsserted(() -> assertThat(book()).isEqualTo(expected));
  }

  private String book() {
    BinanceView view = feed.view(5);
    return words(view.bids()) + " | " + words(view.asks());
  }

  private static String words(List<PriceLevel> side) {
    return side.stream().map(level -> level.price() + ":" + level.quantity()).collect(joining(" "));
  }
}

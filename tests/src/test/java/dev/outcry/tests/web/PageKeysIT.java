package dev.outcry.tests.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.openqa.selenium.Keys.ENTER;
import static org.openqa.selenium.Keys.ESCAPE;
import static org.openqa.selenium.Keys.TAB;

import dev.outcry.client.OutcryClient;
import dev.outcry.tests.cluster.InProcess;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.tests.security.Identity;
import dev.outcry.v1.Asset;
import java.math.BigDecimal;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The page on an exchange that has keys. */
@Timeout(180)
class PageKeysIT {
  private static final List<String> PUBLIC =
      List.of(
          "/api/caller",
          "/api/instruments",
          "/api/candles?symbol=XYZ",
          "/api/history/candles?symbol=XYZ&minutes=1&toNs=1&size=1",
          "/api/cluster");
  private static final String STREAM = "/api/stream?symbol=XYZ";

  private static InProcess exchange;
  private static Http http;

  @BeforeAll
  static void start(@TempDir Path data) {
    exchange =
        new InProcess(
            Map.of(),
            "start",
            "--data",
            data,
            "--partitions",
            1,
            "--port",
            0,
            "--kafka-port",
            0,
            "--http-port",
            0);
    http = new Http(exchange.http());
    Run.outcry("list", "XYZ", "--tick", 1, "--lot", 1, "--server", exchange.grpc()).lines();
    newKey("--role", "operator");
  }

  @AfterAll
  static void stop() {
    exchange.close();
  }

  @Test
  void withoutAGoodKeyOnlyTheEmptyPageIsServed() {
    assertThat(http.get("/")).startsWith("200");
    for (Http stranger : List.of(http, http.withKey("wrong"), http.withKey("two words"))) {
      for (String path : PUBLIC) {
        assertThat(stranger.get(path)).as(path).startsWith("401");
      }
      assertThat(stranger.get(STREAM)).startsWith("401");
      assertThat(stranger.get("/api/account?name=ann")).startsWith("401");
      assertThat(stranger.get("/api/balances?name=ann")).startsWith("401");
      assertThat(stranger.submit(Http.order("XYZ", "ann", "k"))).startsWith("401");
    }
  }

  @Test
  void eachRoleGetsWhatItWouldOverGrpc() {
    Http reader = http.withKey(newKey("--role", "market-data"));
    Http ann = http.withKey(newKey("--role", "trader", "--account", "ann"));
    Http operator = http.withKey(newKey("--role", "operator"));
    String setPhase =
        "{\"request\": {\"symbol\": \"XYZ\", \"setPhase\": \"PHASE_OPEN\"}, \"idempotencyKey\": \"k\"}";

    PUBLIC.forEach(path -> assertThat(reader.get(path)).as(path).startsWith("200"));
    for (Http outsider : List.of(reader, ann)) {
      assertThat(outsider.get("/api/account?name=ben")).startsWith("403");
      assertThat(outsider.get("/api/balances?name=ben")).startsWith("403");
      for (String list : List.of("orders", "fills", "ledger", "events")) {
        String query = "?account=ben&symbol=XYZ&orderId=1&sequence=1&size=1";
        assertThat(outsider.get("/api/history/" + list + query)).as(list).startsWith("403");
      }
      assertThat(outsider.get(STREAM + "&account=ben")).startsWith("403");
      assertThat(outsider.submit(Http.order("XYZ", "ben", "k")))
          .containsPattern("^403|NOT_PERMITTED");
      assertThat(outsider.submit(setPhase)).containsPattern("^403|NOT_PERMITTED");
    }
    assertThat(ann.submit(Http.order("XYZ", "ann", "k"))).contains("REJECT_REASON_UNSPECIFIED");
    assertThat(operator.get("/api/account?name=ann")).contains("\"open\":\"1\"");
    assertThat(operator.get("/api/account?name=ben")).contains("\"orders\":[]");
    assertThat(operator.submit(setPhase)).contains("REJECT_REASON_UNSPECIFIED");
  }

  @Test
  void theWebCommandLendsNobodyAKeyFromItsEnvironment() {
    String key = newKey("--role", "operator");
    try (var web =
        new InProcess(
            Map.of("OUTCRY_API_KEY", key),
            "web",
            "--http-port",
            0,
            "--server",
            exchange.grpc(),
            "--web-name",
            "desk.example")) {
      Http desk = new Http(web.http()).with("Host", "desk.example");

      assertThat(desk.get("/api/instruments")).startsWith("401");
      assertThat(desk.withKey(key).get("/api/instruments")).startsWith("200");
      assertThat(web.output()).doesNotContain(key);
    }
  }

  @Test
  void theWebCommandServesHttpsAndStaysOnLoopbackWithoutThatOrKeys(@TempDir Path folder)
      throws Exception {
    Identity identity = Identity.make(folder, "page", "ip:127.0.0.1");
    Map<String, String> tls =
        Map.of(
            "OUTCRY_TLS_CERT",
            identity.certificate().toString(),
            "OUTCRY_TLS_KEY",
            identity.key().toString());
    String keyless = SharedExchange.get().grpc();

    assertThat(refusalToListen(Map.of(), exchange.grpc())).contains("no TLS", "--insecure");
    assertThat(refusalToListen(tls, keyless)).contains("no API keys", "--insecure");
    try (var web = new InProcess(tls, "web", "--http-port", 0, "--server", keyless)) {
      var request = HttpRequest.newBuilder(URI.create("https://" + web.http() + "/api/caller"));
      HttpClient client =
          HttpClient.newBuilder().sslContext(trusting(identity.certificate())).build();
      assertThat(client.send(request.build(), BodyHandlers.ofString()).body()).contains("OPERATOR");
    }
  }

  private static String refusalToListen(Map<String, String> environment, String gateway) {
    return Run.outcryWith(
            environment, "web", "--host", "0.0.0.0", "--http-port", 0, "--server", gateway)
        .errorLine(2);
  }

  private static SSLContext trusting(Path pem) throws Exception {
    var store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    try (var in = Files.newInputStream(pem)) {
      store.setCertificateEntry(
          "page", CertificateFactory.getInstance("X.509").generateCertificate(in));
    }
    var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(store);
    var context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context;
  }

  @Test
  void aPersonSignsInTradesAndLeavesNothingBehindWhenTheKeyIsRevoked() {
    String key = newKey("--role", "trader", "--account", "cy");
    Browser browser = openWithoutAKey();

    browser.press(ESCAPE, ESCAPE);
    browser.expect("#sign-in");
    browser.click("#key-button");
    browser.type("#key", key, ENTER);
    browser.expect("#connection", "Live");
    browser.press("s", "2", TAB, "500", ENTER);
    browser.expect("#orders tr", "XYZ sell 500 2 0 gtc Cancel Change");
    browser.expect("#balances-panel, #free");
    assertThat(browser.run("return location.href + performance.getEntries().map(e => e.name)"))
        .asString()
        .contains("/api/account?name=cy")
        .doesNotContain(key);

    sellWithNoAnswer(browser);
    browser.type("#find", "XY");
    revoke(key);
    browser.expect("#connection", "Signed out");

    browser.type("#key", newKey("--role", "trader", "--account", "di"), ENTER);
    browser.expect("#orders-note", "No open orders");
    browser.expect("#send:enabled", "Buy XYZ for di");
    browser.expect("#outcome, #positions", "", "");
    browser.click("#tab-orders");
    browser.expect("#past-orders tr, #history-note", "No orders");
    assertThat(browser.values("#find, #ticket [inputmode]")).containsOnly("");
    browser.leave();
  }

  /** The exchange keeps each key's requests apart, so it would run the repeat as a new order. */
  @Test
  void aDoubtIsNotSentAgainUnderAnotherKey() {
    String key = newKey("--role", "trader", "--account", "eve");
    Browser browser = openWithoutAKey();
    browser.type("#key", key, ENTER);
    browser.expect("#connection", "Live");
    sellWithNoAnswer(browser);
    revoke(key);
    browser.expect("#connection", "Signed out");

    browser.type("#key", newKey("--role", "trader", "--account", "eve"), ENTER);
    browser.expectWithin("#doubt", "Sell 3 XYZ at 600 for eve");
    browser.click("#retry");

    browser.expect(
        "#doubt .alert", "Outcome unknown: another key sent it, so it cannot be sent again safely");
    browser.expect("#orders tr", "XYZ sell 600 3 0 gtc Cancel Change");
    browser.leave();
  }

  @Test
  void aTreasuryKeySeesAnyAccountsMoneyAndCannotTrade() {
    Browser browser = openWithoutAKey();
    browser.type("#key", newKey("--role", "treasury"), ENTER);
    browser.expect("#key-button", "Sign out (treasury)");
    browser.type("#account", "fay", ENTER);
    browser.expectWithin("#balances-note", "No money.");

    try (OutcryClient anyone = exchange.connect();
        OutcryClient operator = anyone.withApiKey(newKey("--role", "operator"))) {
      operator.putAsset(Asset.newBuilder().setCode("GBP").setScale(2).build());
      operator.treasury().deposit("1", "fay", "GBP", new BigDecimal("1200.5"));
    }

    browser.expect("#balances tr", "GBP 1,200.50 0");
    browser.expect("#obstacle, #orders-note", "This key may not trade.", "This key may not trade.");
    browser.expect("#send:enabled, #quantity:enabled");
    browser.expect("#history-note", "This key may not trade.");
    browser.click("#tab-ledger");
    browser.expectWithin("#ledger", "deposit +1,200.50 GBP id 1");
    browser.leave();
  }

  private static Browser openWithoutAKey() {
    Browser browser = Browser.get();
    browser.open(exchange.http(), "XYZ");
    browser.expect("#key-reason", "This exchange needs a key.");
    return browser;
  }

  private static void sellWithNoAnswer(Browser browser) {
    browser.loseAnswers("place");
    browser.press("s", "3", TAB, "600", ENTER);
    browser.expectWithin("#doubt", "Outcome unknown");
  }

  private static void revoke(String key) {
    String id =
        http.withKey(key).get("/api/caller").replaceAll("(?s).*\"keyId\":\"([^\"]+).*", "$1");
    Run.outcry("keys", "revoke", id, "--kafka", exchange.kafka()).lines();
  }

  /** Returns once the gateway knows it. */
  private static String newKey(String... flags) {
    Stream<String> command = Stream.of("keys", "create", "--kafka", exchange.kafka());
    String key = Run.outcry(Stream.concat(command, Stream.of(flags)).toArray()).lines().get(0);
    Browser.eventually(
        () ->
            assertThat(http.withKey(key).get("/api/caller")).containsPattern("\"keyId\":\"[^\"]"));
    return key;
  }
}

package dev.outcry.tests.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.console.web.WebPage;
import dev.outcry.tests.api.OwnMarket;
import dev.outcry.tests.cluster.SharedExchange;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What the page's server refuses, on an exchange without keys. */
class HttpRulesIT extends OwnMarket {
  private final Http http = new Http(SharedExchange.get().http());
  private final String order = Http.order(symbol, alice.name(), "once");

  @Test
  void servesThePageUnderAStrictPolicyAndNothingElseFromTheClassPath() {
    assertThat(http.get("/"))
        .startsWith("200")
        .contains("<title>Outcry", "default-src 'none'", "frame-ancestors 'none'", "nosniff")
        .doesNotContain("unsafe-");
    for (String path :
        List.of("/../WebPage.class", "/%2e%2e/main.js", "/data", "/no.js", "/api/")) {
      assertThat(http.get(path)).as(path).startsWith("404");
    }
  }

  @Test
  void answersOnlyToItsOwnNames() {
    for (String host : List.of("localhost:1", "LOCALHOST", "[::1]:7780")) {
      assertThat(http.with("Host", host).get("/")).as(host).startsWith("200");
    }
    for (String host : List.of("other.example", "localhost.example:1", "127.0.0.1.example", "")) {
      assertThat(http.with("Host", host).get("/")).as(host).startsWith("403");
      assertThat(http.with("Host", host).with("Origin", "http://" + host).submit(order))
          .startsWith("403");
    }
    assertThat(alice.openOrders()).isEmpty();
  }

  @Test
  void takesNoCallFromAnotherOrigin() {
    for (String origin : List.of("http://other.example", "null", "http://127.0.0.1:1")) {
      assertThat(http.with("Origin", origin).submit(order)).as(origin).startsWith("403");
      assertThat(http.with("Origin", origin).get("/api/stream?symbol=" + symbol)).startsWith("403");
    }
    assertThat(http.with("Sec-Fetch-Site", "same-site").get("/api/cluster")).startsWith("403");
    assertThat(http.with("Content-Type", "text/plain").submit(order)).startsWith("415");
    assertThat(http.send("GET", "/api/submit", order).text()).startsWith("405");
    assertThat(alice.openOrders()).isEmpty();

    assertThat(http.with("Origin", "http://" + http.address()).submit(order)).startsWith("200");
    assertThat(alice.openOrders()).hasSize(1);
  }

  @Test
  void namesWhatIsWrongWithARequest() {
    assertThat(http.submit(Http.order(symbol, alice.name(), "")))
        .startsWith("400")
        .contains("idempotencyKey");
    assertThat(http.submit(order.replace("price", "prize"))).startsWith("400").contains("prize");
    for (String number : List.of("1.5", "18446744073709551616", "1e999999999", "1e-999999999")) {
      assertThat(http.submit(order.replace("\"1\"", '"' + number + '"')))
          .as(number)
          .startsWith("400");
    }
    assertThat(http.submit("[".repeat(4000))).startsWith("400");
    assertThat(http.submit(order + " ".repeat(4096))).startsWith("413");
    assertThat(http.get("/api/stream?symbol=UNLISTED")).startsWith("404");
    assertThat(alice.openOrders()).isEmpty();
  }

  @Test
  void namesWhatIsWrongWithAHistoryQuery() {
    Map.of(
            "fills?account=a&size=1001", "size",
            "fills?account=a&size=1&token=x", "token",
            "events?account=a&orderId=-1&sequence=1", "orderId",
            "candles?minutes=0&toNs=1&size=1", "minutes")
        .forEach(
            (query, cause) ->
                assertThat(http.get("/api/history/" + query)).startsWith("400").contains(cause));
  }

  @Test
  void boundsItsStreamsAndStillAnswersEverythingElse() {
    String path = "/api/stream?symbol=" + symbol;
    List<Http.Answer> streams = new ArrayList<>();
    try {
      for (int i = 0; i <= WebPage.MAX_VIEWERS; i++) {
        streams.add(http.send("GET", path, ""));
      }
      assertThat(streams).map(Http.Answer::status).containsOnly(200, 429);
      assertThat(http.get("/health/ready")).startsWith("200");
      assertThat(http.submit(order)).startsWith("200");
    } finally {
      streams.forEach(Http.Answer::close);
    }
    eventually()
        .untilAsserted(
            () -> {
              try (Http.Answer again = http.send("GET", path, "")) {
                assertThat(again.status()).isEqualTo(200);
              }
            });
  }
}

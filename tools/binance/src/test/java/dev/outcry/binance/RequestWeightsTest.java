package dev.outcry.binance;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpHeaders;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RequestWeightsTest {
  private final RequestWeights weights = new RequestWeights();

  @Test
  void countsItsOwnRequestsUntilTheMinuteEnds() {
    for (int snapshot = 0; snapshot < 19; snapshot++) {
      assertThat(weights.delay(250, 70_000)).isZero();
      weights.add(250, 70_000);
    }
    assertThat(weights.delay(250, 75_000)).hasSeconds(45);
    assertThat(weights.delay(50, 75_000)).isZero();
    assertThat(weights.delay(250, 120_000)).isZero();
  }

  @Test
  void believesBinancesCountAndClock() {
    weights.update(headers("X-MBX-USED-WEIGHT-1M", "5000", "Thu, 1 Jan 1970 00:10:50 GMT"), 5_000);

    assertThat(weights.delay(5, 6_000)).hasSeconds(9);
    assertThat(weights.delay(5, 15_000)).isZero();
  }

  @Test
  void keepsToEachWeightLimitInTheExchangeInfo() {
    weights.setLimits(
        BinanceParser.weightLimits(
            """
            {"rateLimits":[
              {"rateLimitType":"REQUEST_WEIGHT","interval":"SECOND","intervalNum":10,"limit":100},
              {"rateLimitType":"REQUEST_WEIGHT","interval":"DAY","intervalNum":1,"limit":9000},
              {"rateLimitType":"REQUEST_WEIGHT","interval":"WEEK","intervalNum":2,"limit":1},
              {"rateLimitType":"ORDERS","interval":"MINUTE","intervalNum":1,"limit":1}]}"""));
    assertThat(weights.delay(250, 0)).as("the first request of an interval").isZero();
    weights.add(250, 0);
    assertThat(weights.delay(5, 0)).hasSeconds(10);

    weights.update(headers("x-mbx-used-weight-1d", "8000", "soon"), 0);
    assertThat(weights.delay(5, 0)).isEqualTo(Duration.ofDays(1));
  }

  private static HttpHeaders headers(String name, String count, String date) {
    return HttpHeaders.of(Map.of(name, List.of(count), "Date", List.of(date)), (n, v) -> true);
  }
}

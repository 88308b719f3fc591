package dev.outcry.tests.history;

import static dev.outcry.tests.history.ScriptedLog.buy;
import static dev.outcry.tests.history.ScriptedLog.sell;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import dev.outcry.v1.CandleInterval;
import dev.outcry.v1.CandleUnit;
import dev.outcry.v1.HistoryQuery;
import dev.outcry.v1.ListCandleHistoryRequest;
import dev.outcry.v1.ListCandleHistoryResponse;
import dev.outcry.v1.ListTradeHistoryRequest;
import dev.outcry.v1.ListTradeHistoryResponse;
import dev.outcry.v1.Phase;
import dev.outcry.v1.Request;
import dev.outcry.v1.Trade;
import io.grpc.Status;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Public trades and candles. */
class MarketHistoryTest extends OnEachDatabase {
  @Test
  void tradesAreThoseOfTheFeedByTimeOrFromAnId() {
    log.trade("PLAIN", 1, -5);
    log.send("PLAIN", "ann", buy(1, 2, 7));
    log.send("PLAIN", "bob", sell(1, 2, 7));
    log.send("PLAIN", "", Request.newBuilder().setSetPhase(Phase.PHASE_AUCTION));
    log.trade("PLAIN", 3, 9);
    log.send("PLAIN", "", Request.newBuilder().setSetPhase(Phase.PHASE_OPEN));
    log.record();

    List<Trade> published =
        log.events.stream()
            .flatMap(batch -> batch.getMarketsList().stream())
            .flatMap(market -> market.getTradesList().stream())
            .toList();
    assertThat(published).extracting(Trade::getAggressor).hasSize(3).doesNotHaveDuplicates();
    assertThat(trades(0, pagesOf(2))).isEqualTo(published);
    assertThat(trades(2, pagesOf(1))).isEqualTo(published.subList(1, 3));
    assertThat(trades(2, pagesOf(1).setNewestFirst(true)))
        .containsExactly(published.get(1), published.get(0));
    assertThat(trades(4, pagesOf(1))).isEmpty();
    assertThat(trades(-1, pagesOf(5).setNewestFirst(true))).isEqualTo(Lists.reverse(published));
  }

  @Test
  void candlesRunFromAMinuteToAMonth() {
    trade("2026-01-30T23:58:10Z", 10);
    trade("2026-01-30T23:58:20Z", 30);
    trade("2026-01-30T23:58:30Z", 5);
    trade("2026-01-30T23:59:59Z", 20);
    trade("2026-01-31T00:00:00Z", 21);
    // A Sunday, and then a Monday.
    trade("2026-02-01T12:00:00Z", 40);
    trade("2026-02-02T00:30:00Z", 1);

    assertThat(candles(1, CandleUnit.CANDLE_UNIT_MINUTE))
        .hasSize(5)
        .startsWith("2026-01-30T23:58:00Z 10 30 5 5, 4.500 in 3");
    assertThat(candles(5, CandleUnit.CANDLE_UNIT_MINUTE))
        .hasSize(4)
        .startsWith("2026-01-30T23:55:00Z 10 30 5 20, 6.000 in 4");
    assertThat(candles(8, CandleUnit.CANDLE_UNIT_HOUR))
        .hasSize(4)
        .contains("2026-02-01T08:00:00Z 40 40 40 40, 1.500 in 1");
    assertThat(candles(1, CandleUnit.CANDLE_UNIT_WEEK))
        .containsExactly(
            "2026-01-26T00:00:00Z 10 40 5 40, 9.000 in 6",
            "2026-02-02T00:00:00Z 1 1 1 1, 1.500 in 1");
    assertThat(candles(1, CandleUnit.CANDLE_UNIT_MONTH))
        .containsExactly(
            "2026-01-01T00:00:00Z 10 30 5 21, 7.500 in 5",
            "2026-02-01T00:00:00Z 40 40 1 1, 3.000 in 2");

    long noonNs = ScriptedLog.nanos(Instant.parse("2026-01-30T12:00:00Z"));
    assertThat(
            candles(
                1, CandleUnit.CANDLE_UNIT_MONTH, pagesOf(9).setFromNs(noonNs).setToNs(noonNs + 1)))
        .containsExactly("2026-01-01T00:00:00Z 10 30 5 21, 7.500 in 5");
    assertThat(candles(1, CandleUnit.CANDLE_UNIT_MONTH, pagesOf(9).setToNs(Long.MAX_VALUE)))
        .hasSize(2);
    assertThat(candles(1, CandleUnit.CANDLE_UNIT_MONTH, pagesOf(9).setFromNs(Long.MAX_VALUE)))
        .isEmpty();
    assertFails(
        Status.Code.INVALID_ARGUMENT, "1 month", () -> candles(2, CandleUnit.CANDLE_UNIT_MONTH));
  }

  /** Each is committed alone, so that the database has to extend the candles. */
  private void trade(String time, long price) {
    log.at(Instant.parse(time));
    log.trade("PLAIN", 1500, price);
    log.record();
  }

  private List<Trade> trades(long startId, HistoryQuery.Builder query) {
    var request = ListTradeHistoryRequest.newBuilder().setSymbol("PLAIN").setStartTradeId(startId);
    return ScriptedLog.items(
        query,
        page -> log.reader.trades(request.setQuery(page).build(), ScriptedLog.in(0)).join(),
        ListTradeHistoryResponse::getTradesList);
  }

  private List<String> candles(int count, CandleUnit unit) {
    List<String> oldestFirst = candles(count, unit, pagesOf(1));
    assertThat(candles(count, unit, pagesOf(1).setNewestFirst(true)))
        .isEqualTo(Lists.reverse(oldestFirst));
    return oldestFirst;
  }

  private List<String> candles(int count, CandleUnit unit, HistoryQuery.Builder query) {
    var request =
        ListCandleHistoryRequest.newBuilder()
            .setSymbol("PLAIN")
            .setInterval(CandleInterval.newBuilder().setCount(count).setUnit(unit));
    return ScriptedLog.items(
            query,
            page -> log.reader.candles(request.setQuery(page).build(), ScriptedLog.in(0)).join(),
            ListCandleHistoryResponse::getCandlesList)
        .stream()
        .map(
            each ->
                "%s %s %s %s %s, %s in %s"
                    .formatted(
                        Instant.ofEpochSecond(0, each.getStartNs()),
                        each.getOpen(),
                        each.getHigh(),
                        each.getLow(),
                        each.getClose(),
                        each.getVolume(),
                        each.getTrades()))
        .toList();
  }
}

package dev.outcry.matcher.market;

import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.cancel;
import static dev.outcry.matcher.partition.Orders.request;
import static dev.outcry.matcher.partition.Orders.sell;
import static dev.outcry.matcher.partition.TestLog.SECOND;
import static dev.outcry.matcher.partition.TestLog.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.outcry.log.PageTokens;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.PageMark;
import dev.outcry.log.v1.PageQuery;
import dev.outcry.log.v1.Result;
import dev.outcry.matcher.partition.TestLog;
import dev.outcry.v1.Candle;
import dev.outcry.v1.GetOrderRequest;
import dev.outcry.v1.GetOrderResponse;
import dev.outcry.v1.ListCandlesRequest;
import dev.outcry.v1.ListOpenOrdersResponse;
import dev.outcry.v1.ListPositionsResponse;
import dev.outcry.v1.ListTradesRequest;
import dev.outcry.v1.Order;
import dev.outcry.v1.Position;
import dev.outcry.v1.Trade;
import java.util.List;
import org.junit.jupiter.api.Test;

class QueriesTest {
  private final TestLog log = new TestLog("C", "A");

  private static PageQuery.Builder page(int size, PageMark after) {
    return PageQuery.newBuilder().setAccount("ann").setSize(size).setAfter(after);
  }

  private ListOpenOrdersResponse openOrders(String symbol, int size, PageMark after) {
    return log.ask(symbol, Command.newBuilder().setOpenOrders(page(size, after))).getOrders();
  }

  private ListOpenOrdersResponse resting(int size, String token) {
    return log.ask("A", Command.newBuilder().setRestingOrders(page(size, PageTokens.parse(token))))
        .getOrders();
  }

  private Result order(long id) {
    return log.ask(
        "A",
        Command.newBuilder()
            .setGetOrder(GetOrderRequest.newBuilder().setAccount("ann").setOrderId(id)));
  }

  private Result candles(int minutes) {
    return log.ask(
        "A", Command.newBuilder().setCandles(ListCandlesRequest.newBuilder().setMinutes(minutes)));
  }

  private static List<Long> ids(ListOpenOrdersResponse page) {
    return page.getOrdersList().stream().map(Order::getOrderId).toList();
  }

  private void placeInBoth() {
    log.submit("C", request("ann", buy(4, 5, 10)));
    log.submit(
        "A",
        request("ann", sell(1, 5, 12)),
        request("ann", buy(2, 5, 9)),
        request("ann", buy(3, 5, 10)));
  }

  @Test
  void anOrderComesWithWhatIsShownAheadOfIt() {
    log.submit("A", request("bob", buy(1, 50, 10).setDisplay(4)), request("ann", buy(1, 5, 10)));

    assertThat(order(1).getOrder())
        .extracting(
            GetOrderResponse::getOrdersAhead,
            GetOrderResponse::getQuantityAhead,
            response -> response.getOrder().getShown())
        .containsExactly(1, 4L, 5L);
    assertThat(order(2).getFailure().getCode()).isEqualTo(5);
  }

  @Test
  void openOrdersGoBySymbolAndArrivalWithATokenOnlyWhileMoreRemain() {
    placeInBoth();

    ListOpenOrdersResponse first = openOrders("", 2, PageTokens.parse(""));
    log.submit("A", cancel("ann", 2));
    ListOpenOrdersResponse second = openOrders("", 2, PageTokens.parse(first.getNextPageToken()));

    assertThat(ids(first)).containsExactly(1L, 2L);
    assertThat(ids(second)).containsExactly(3L, 4L);
    assertThat(second.getNextPageToken()).isEmpty();
    assertThat(ids(openOrders("C", 0, PageTokens.parse("")))).containsExactly(4L);
  }

  @Test
  void aPageCanStartAfterAWholeSymbolOrOneThatLivesElsewhere() {
    placeInBoth();
    PageMark afterA = PageMark.newBuilder().setSymbol("A").setRank(Long.MAX_VALUE).build();
    PageMark withinB = PageMark.newBuilder().setSymbol("B").setRank(7).build();

    assertThat(ids(openOrders("", 0, afterA))).containsExactly(4L);
    assertThat(ids(openOrders("", 0, withinB))).containsExactly(4L);
    assertThat(ids(openOrders("A", 0, withinB))).isEmpty();
  }

  @Test
  void positionsArePagedBySymbol() {
    placeInBoth();

    ListPositionsResponse first =
        log.ask("", Command.newBuilder().setPositions(page(1, PageTokens.parse(""))))
            .getPositions();
    ListPositionsResponse second =
        log.ask(
                "",
                Command.newBuilder()
                    .setPositions(page(1, PageTokens.parse(first.getNextPageToken()))))
            .getPositions();

    assertThat(first.getPositionsList())
        .extracting(
            Position::getSymbol,
            Position::getOpenOrders,
            Position::getOpenBuyQuantity,
            Position::getOpenSellQuantity)
        .containsExactly(tuple("A", 3, 10L, 5L));
    assertThat(second.getPositionsList()).extracting(Position::getSymbol).containsExactly("C");
    assertThat(second.getNextPageToken()).isEmpty();
  }

  @Test
  void restingOrdersGoBidsFirstAndResumeAfterAnOrderThatHasGone() {
    placeInBoth();

    ListOpenOrdersResponse first = resting(1, "");
    log.submit("A", cancel("ann", 3));
    ListOpenOrdersResponse second = resting(2, first.getNextPageToken());

    assertThat(ids(first)).containsExactly(3L);
    assertThat(ids(second)).containsExactly(2L, 1L);
    assertThat(second.getNextPageToken()).isEmpty();
  }

  @Test
  void theLatestTradesAndTradedMinutesAreKept() {
    for (int minute = 0; minute < 1_500; minute++) {
      log.tick(START + minute * 60 * SECOND);
      log.trade("A", 2, 1 + minute);
    }

    List<Trade> trades =
        log.ask("A", Command.newBuilder().setTrades(ListTradesRequest.getDefaultInstance()))
            .getTrades()
            .getTradesList();
    assertThat(trades).hasSize(100).first().extracting(Trade::getTradeId).isEqualTo(1_401L);
    assertThat(candles(0).getCandles().getCandlesList()).hasSize(1_440);
    assertThat(candles(60).getCandles().getCandlesList())
        .hasSize(24)
        .first()
        .isEqualTo(
            Candle.newBuilder()
                .setStartNs(START + 3_600 * SECOND)
                .setOpen(61)
                .setHigh(120)
                .setLow(61)
                .setClose(120)
                .setVolume("120")
                .setTrades(60)
                .build());
    assertThat(candles(1_441).getFailure().getCode()).isEqualTo(3);
  }
}

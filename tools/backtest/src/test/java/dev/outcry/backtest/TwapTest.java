package dev.outcry.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.OrderListener;
import dev.outcry.replay.strategy.Parameters;
import dev.outcry.replay.strategy.Twap;
import dev.outcry.v1.AccountLimits;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Place;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The example buys in three slices of ten seconds, under an instrument's limits. */
class TwapTest {
  private final List<String> fills = new ArrayList<>();
  private Backtest market;
  private long nextId;

  @ParameterizedTest
  @CsvSource({
    // quantity, lot, min_quantity, max_quantity, max_notional, the orders
    "12, 1, 0, 0, 0, 4 4 4",
    "12, 1, 5, 0, 0, 7 5",
    "12, 1, 7, 0, 0, 12",
    "12, 1, 5, 6, 0, 6 6",
    "12, 1, 0, 3, 0, 3 1 3 1 3 1",
    "12, 2, 5, 0, 0, 6 6",
    "30, 1, 0, 0, 700, 6 4 6 4 6 4"
  })
  void buysAllInOrdersThatTheInstrumentTakes(
      int quantity, int lot, int min, int max, int maxNotional, String orders) {
    list(quantity, limits(min, max).setLot(lot).setMaxNotional(maxNotional));
    for (int i = 0; i < 8; i++) {
      send(Side.SIDE_SELL, Math.max(min + min % lot, max > 0 ? max : 6), 101);
    }

    BacktestResult result = finish();
    assertThat(result.unfinished()).isNull();
    assertThat(result.rejects()).isEmpty();
    assertThat(sizesOfOrders(result)).isEqualTo(orders);
  }

  @Test
  void aRemainderUnderTheMinimumIsStillBought() {
    list(6, limits(5, 0));
    send(Side.SIDE_BUY, 5, 99);
    send(Side.SIDE_SELL, 50, 101);
    at(25);
    send(Side.SIDE_SELL, 9, 99);

    assertThat(finish().unfinished()).isNull();
    assertThat(fills).containsExactly("4 at 99", "2 at 101");
  }

  @Test
  void buysExactlyItsQuantityInAnyBusyMarket() {
    for (int seed = 0; seed < 40; seed++) {
      var random = new Random(seed);
      int min = 1 + random.nextInt(6);
      int quantity = min + random.nextInt(40);
      list(quantity, limits(min, 2 * min));
      for (int second = 1; second < 100; second++) {
        at(second);
        send(Side.SIDE_BUY, min, 95 + random.nextInt(4));
        send(Side.SIDE_SELL, min + random.nextInt(min + 1), 96 + random.nextInt(9));
      }
      BacktestResult result = finish();
      int bought = result.firstFills().stream().mapToInt(f -> f.signedQuantity().intValue()).sum();
      assertThat(bought).as("seed %d", seed).isEqualTo(quantity);
      assertThat(result.rejects()).as("seed %d", seed).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "4, 5, 0, bought 0 of 4: 4 cannot be split into orders of at least 5",
    "8, 5, 7, bought 0 of 8: 8 cannot be split into orders of at least 5 and at most 7",
    "12, 0, 0, bought 7 of 12: the run ended before the rest could trade"
  })
  void saysWhyItCannotFinish(int quantity, int min, int max, String why) {
    list(quantity, limits(min, max));
    send(Side.SIDE_SELL, 7, 101);

    assertThat(finish().unfinished()).isEqualTo(new BacktestResult.Unfinished(why, false));
  }

  @Test
  void givesUpOnARejectionThatOutlastsItsTime() {
    list(12, limits(0, 0).setAccountLimits(AccountLimits.newBuilder().setMaxPosition(9)));
    send(Side.SIDE_SELL, 9, 101);
    send(Side.SIDE_SELL, 9, 101);

    assertThat(finish().unfinished().what())
        .isEqualTo("bought 8 of 12: the exchange rejects the rest (position_limit)");
  }

  @Test
  void aFillThatItHasNotHeardOfYetCounts() {
    list(1, limits(0, 0));
    send(Side.SIDE_BUY, 1, 99);
    at(25);
    send(Side.SIDE_SELL, 2, 99);

    assertThat(market.finish().unfinished()).isNull();
  }

  private static Instrument.Builder limits(int min, int max) {
    return Instrument.newBuilder().setSymbol("T").setMinQuantity(min).setMaxQuantity(max);
  }

  private void list(int quantity, Instrument.Builder terms) {
    var twap =
        new Twap(new Parameters(Map.of("quantity", "" + quantity, "slices", "3", "every", "10s")));
    var settings = new BacktestSettings(null, Duration.ofMillis(300), 0, 0, Map.of());
    market = new Backtest(twap, settings, true, f -> fills.add(f.quantity() + " at " + f.price()));
    market.listen(new OrderListener() {});
    at(0);
    market.listIfNew(terms.build());
  }

  private void send(Side side, int quantity, int price) {
    var place = Place.newBuilder().setOrderId(++nextId).setSide(side).setQuantity(quantity);
    market.send(
        Request.newBuilder()
            .setSymbol("T")
            .setAccount("other" + nextId)
            .setPlace(place.setPrice(price))
            .build());
  }

  private void at(int second) {
    market.advanceTo(Duration.ofDays(1).plusSeconds(second).toNanos());
  }

  private BacktestResult finish() {
    at(120);
    return market.finish();
  }

  private static String sizesOfOrders(BacktestResult result) {
    Map<Long, Integer> sizes = new TreeMap<>();
    result
        .firstFills()
        .forEach(f -> sizes.merge(f.orderId(), f.quantity().intValue(), Integer::sum));
    return sizes.values().stream().map(String::valueOf).collect(Collectors.joining(" "));
  }
}

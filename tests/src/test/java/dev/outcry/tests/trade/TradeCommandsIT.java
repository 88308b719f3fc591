package dev.outcry.tests.trade;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.tests.cluster.SharedExchange;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In commands and their output, X stands for the test's own symbol and Y for its own account. */
@Timeout(180)
class TradeCommandsIT extends CommandRunner {
  TradeCommandsIT() {
    super("X", "Y");
  }

  @BeforeEach
  void list() {
    lines("list X --tick 0.05 --lot 0.1");
  }

  @Test
  void anOrderShowsItsFillsAndThenTheMarketDoes() {
    assertThat(lines("sell X 4 --price 100.5 --id 1 --account Y"))
        .containsExactly("order 1: sell 4.0 X at 100.50 (gtc)", "resting: 0.0 filled, 4.0 open");
    assertThat(lines("ticker X")).containsExactly("X has not traded");
    List<String> bought = lines("buy X 10 --price 101.00");
    assertThat(bought.get(0)).matches("order \\d+: buy 10.0 X at 101.00 \\(gtc\\)");
    assertThat(bought).endsWith("traded 4.0 at 100.50 (trade 1)", "resting: 4.0 filled, 6.0 open");

    assertThat(lines("trades X").get(1)).startsWith("1 100.50 4.0 buy 20");
    assertThat(lines("ticker X")).contains("last 100.50", "volume 4.0", "vwap 100.50", "trades 1");
    assertThat(lines("candles X --minutes 5").get(1))
        .endsWith("Z 100.50 100.50 100.50 100.50 4.0 1");
    assertThat(lines("positions --account Y").get(1)).startsWith("X -4.0 100.50 0");
    assertThat(lines("positions X").get(1)).startsWith("X 4.0 100.50 0").endsWith("6.0 0.0");
  }

  @Test
  void everyOrderOptionReachesTheExchange() {
    assertThat(
            lines("buy X 9 --price 99 --display 2 --post-only --stp cancel-both --tif day --id 1")
                .get(0))
        .matches(
            "order 1: buy 9.0 X at 99.00 \\(day, until .*Z, display 2.0, post-only, stp cancel_both\\)");
    assertThat(lines("sell X 1 --market --stop 90 --id 2"))
        .containsExactly(
            "order 2: sell 1.0 X at market (gtc, stop 90.00)",
            "waiting for its stop: 0.0 filled, 1.0 open");
    assertThat(
            lines(
                    "sell X 1 --price 200 --expire-at 2200-01-01T02:00+02:00 --id 18446744073709551615")
                .get(0))
        .isEqualTo(
            "order 18446744073709551615: sell 1.0 X at 200.00 (gtd, until 2200-01-01T00:00:00Z)");
    assertThat(lines("sell X 1 --price 200 --expire-at 2h").get(0)).contains("gtd, until");
    assertThat(lines("sell X 10 --price 99 --tif fok"))
        .endsWith("cancelled, since no more could trade at once: 0.0 filled, 0.0 open");
    String keyed = "sell X 1 --price 99 --tif ioc --id 5 --idempotency-key once";
    assertThat(lines(keyed)).endsWith("filled: 1.0 filled, 0.0 open").isEqualTo(lines(keyed));
    assertThat(lines("amend X 2 --stop 91").get(0)).endsWith("stop 91.00)");
  }

  @Test
  void ordersAreShownChangedAndCancelled() {
    lines("buy X 5 --price 99 --id 1 --account Y");
    lines("buy X 6 --price 99 --id 2 --account Y");
    assertThat(lines("order X 2 --account Y")).endsWith("ahead of it: 1 order showing 5.0");
    assertThat(lines("reduce X 1 1.5 --account Y")).endsWith("resting: 0.0 filled, 3.5 open");
    assertThat(lines("amend X 1 --price 98 --quantity 7 --account Y"))
        .startsWith("order 1: buy 7.0 X at 98.00 (gtc)");
    assertThat(lines("replace X 2 --side sell --price 101 --account Y"))
        .startsWith("order 2: sell 6.0 X at 101.00 (gtc)");
    assertThat(lines("orders --account Y")).contains("X 1 buy 98.00 7.0 0.0 7.0 gtc").hasSize(3);
    assertThat(lines("cancel X 1 --account Y")).endsWith("cancelled: 0.0 filled, 0.0 open");
    assertThat(lines("cancel-all X --side buy --account Y")).containsExactly("cancelled 0 orders");
    assertThat(lines("cancel-all --account Y")).containsExactly("cancelled 1 order");
    assertThat(lines("orders X --account Y")).containsExactly("account Y has no live orders");
  }

  @Test
  void theBookAnswersQuestions() {
    assertThat(lines("book X")).containsExactly("the book of X is empty");
    assertThat(lines("impact X buy 1")).containsExactly("the book of X shows nothing to buy");
    lines("buy X 50 --price 99 --display 5 --id 1");
    lines("buy X 15 --price 98 --id 2");
    lines("sell X 2 --price 101 --id 3");

    assertThat(run("book X").out())
        .isEqualToNormalizingNewlines(
            """
            ORDERS  QUANTITY    BID     ASK  QUANTITY  ORDERS
                 1       5.0  99.00  101.00       2.0       1
                 1      15.0  98.00
            """);
    assertThat(lines("book X --orders")).contains("buy 99.00 50.0 5.0 me 1");
    assertThat(lines("quote X"))
        .containsExactly(
            "bid 99.00 for 5.0 in 1 order",
            "ask 101.00 for 2.0 in 1 order",
            "spread 2.00",
            "mid 100.00");
    assertThat(lines("volume X 99")).contains("bids 5.0 1", "asks 0.0 0");
    assertThat(lines("volume X 98 101")).contains("bids 20.0 2", "asks 2.0 1");
    assertThat(lines("impact X sell 10"))
        .contains("fills 10.0 of 10", "average price 98.50", "impact 0.50", "worst price 98.00");
  }

  @Test
  void anOperatorChangesTermsPhasesAndAccounts() {
    lines(
        "list X --min-price -10 --max-price 500 --max-quantity 100 --max-notional 9000 --allocation pro_rata --taker-fee-ppm 25");
    lines(
        "list X --reference-price 0 --price-band 5 --max-position 70 --time-zone Asia/Tokyo --daily-close 15:00");
    assertThat(lines("instruments X"))
        .contains(
            "prices -10.00 to 500.00",
            "quantities 0.1 to 100.0",
            "max notional 9000.000",
            "price band 5.00",
            "fees maker 0 ppm, taker 25 ppm",
            "account limits position 70.0",
            "daily close 15:00 Asia/Tokyo");
    assertThat(lines("buy X 1 --price -1.5 --account Y").get(0)).contains("at -1.50");
    assertThat(lines("limits X --account Y --max-open-orders 3"))
        .containsExactly("account Y in X: at most 3 open orders");
    assertThat(lines("limits X --account Y --max-position 9"))
        .containsExactly("account Y in X: at most 3 open orders, position 9.0");
    assertThat(lines("suspend Y")).containsExactly("suspended Y and cancelled 1 order");
    assertThat(lines("resume Y")).containsExactly("Y may trade");
    assertThat(lines("phase X halt")).containsExactly("X: halt");
    assertThat(lines("instruments")).contains("X 0.05 0.1 pro_rata halt");
    assertThat(lines("list X --schedule 09:00=auction,09:30=open"))
        .contains("schedule 09:00 auction, 09:30 open");
    assertThat(lines("delist X")).containsExactly("delisted X and cancelled 0 orders");
    assertThat(lines("instruments --all")).contains("X 0.05 0.1 pro_rata delisted");
  }

  @Test
  void aRepeatWithItsKeyDoesNotUndoWhatCameAfter() {
    lines("buy X 1 --price 99 --account Y");
    List<String> suspended = lines("suspend Y --idempotency-key s");
    lines("resume Y");
    assertThat(lines("suspend Y --idempotency-key s"))
        .isEqualTo(suspended)
        .containsExactly("suspended Y and cancelled 1 order");

    lines("phase X halt --idempotency-key h");
    lines("phase X open");
    assertThat(lines("phase X halt --idempotency-key h")).containsExactly("X: open");

    lines("buy X 1 --price 99 --account Y");
    List<String> delisted = lines("delist X --idempotency-key d");
    lines("list X");
    assertThat(lines("delist X --idempotency-key d"))
        .isEqualTo(delisted)
        .containsExactly("delisted X and cancelled 1 order");

    for (String cancelAll : List.of("cancel-all", "cancel-all X")) {
      String keyed = cancelAll + " --account Y --idempotency-key c";
      lines("buy X 1 --price 99 --account Y");
      assertThat(lines(keyed)).containsExactly("cancelled 1 order");
      lines("buy X 1 --price 99 --account Y --id 5");
      assertThat(lines(keyed)).containsExactly("cancelled 1 order");
      lines("cancel X 5 --account Y");
    }
  }

  @Test
  void anInstrumentWithManyPlacesSaysHowLargeAnOrderCanBe() {
    String fine = SharedExchange.unique("FINE");

    assertThat(lines("list " + fine + " --tick 0.00000001 --lot 0.00000001"))
        .anyMatch(line -> line.startsWith("largest order 922.3372036854775807 "));
    assertThat(run("buy " + fine + " 1 --price 925").errorLine(1))
        .contains("rejected: overflow", "64 bits", "at most 922.3372036854775807");
    assertThat(lines("instruments X")).noneMatch(line -> line.startsWith("largest order"));
  }

  @Test
  void aRefusalIsOneLineWithItsCause() {
    assertThat(run("buy X 1 --price 100.01").errorLine(1)).contains("rejected: price off tick");
    assertThat(run("buy X 1 --price 100.001").errorLine(1))
        .contains("100.001 has more than 2 decimal places");
    assertThat(run("cancel X 9").errorLine(1)).contains("rejected: unknown order");
    assertThat(run("order X 9").errorLine(1))
        .contains("has no live order 9", "outcry history order X 9");
    assertThat(run("quote NONE").errorLine(1)).contains("unknown symbol NONE");
    assertThat(run("list X --tick 0.10").errorLine(1)).contains("tick");
    assertThat(run("list X --daily-close noon").errorLine(2)).contains("HH:MM");
    assertThat(run("list X --max-quantity 0.01").errorLine(2)).contains("--max-quantity");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          buy X 1 --price 99.01                  | The price 99.01 must be a multiple of the tick, 0.05.
          buy X 1 --price 99 --stop 101.01       | The stop price 101.01 must be a multiple of the tick, 0.05.
          buy X 1 --price 501                    | The price 501.00 must be from 0.05 to 500.00.
          buy X 1 --price 80                     | The price 80.00 must be within 10.00 of the last trade price, 100.00.
          buy X 0.5 --price 99                   | The quantity 0.5 must be from 1.0 to 50.0.
          buy X 21 --price 99                    | (price times quantity) may be at most 2000.000,
          buy X 2 --price 99 --display 0         | The display quantity 0.0 must be a positive multiple of the lot, 0.1.
          buy X 2 --market --display 1           | A display quantity needs a limit order that can rest
          buy X 1 --market --stop 99             | The stop price 99.00 must be above the last trade price, 100.00.
          buy X 1 --price 100 --post-only        | The price 100.00 meets a resting order
          buy X 22 --price 90                    | The account me may hold a position of at most 22.0 in
          sell X 1 --price 101 --account Y       | may have at most 1 open orders in
          amend X 1 --price 99.01 --account Y    | The price 99.01 must be a multiple of the tick, 0.05.
          replace X 1 --side buy --quantity 60 --account Y | The quantity 60.0 must be from 1.0 to 50.0.
          reduce X 9 1                           | The account me has no live order with the id 9 in
          """)
  void aRejectionNamesItsFieldAndLimit(String command, String sentence) {
    lines(
        "list X --max-price 500 --price-band 10 --min-quantity 1 --max-quantity 50 --max-notional 2000 --max-position 22");
    lines("limits X --account Y --max-open-orders 1");
    lines("sell X 2 --price 100 --id 1 --account Y");
    lines("buy X 1 --price 100");

    assertThat(run(command).errorLine(1)).contains(sentence);
  }
}

package dev.outcry.tests.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.openqa.selenium.Keys.ARROW_LEFT;
import static org.openqa.selenium.Keys.END;
import static org.openqa.selenium.Keys.ENTER;
import static org.openqa.selenium.Keys.ESCAPE;
import static org.openqa.selenium.Keys.HOME;
import static org.openqa.selenium.Keys.TAB;

import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.history.Database;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.tests.cluster.InProcess;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Instrument;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Past orders, fills, ledger entries and candles on the page. */
class PageHistoryIT extends OwnPage {
  @Test
  void ordersAndFillsOutlastAReloadAndAnOrderShowsItsLife() {
    Market wide =
        list(
            Instrument.newBuilder().setSymbol(SharedExchange.unique("WIDE")).setMaxPrice(1L << 61));
    String price = "9007199254740993";
    alice.submit(wide.buy("10").limit(price).id(-1));
    bob.submit(wide.sell("4").atMarket());
    alice.submit(wide.reduce(-1, "1"));
    openAsAlice();
    browser.reload();
    expectRows("#fills", wide.symbol() + " bought 4 at " + price + " maker");

    browser.click("#tab-orders");
    String first = wide.symbol() + " buy " + price + " 9 4 ";
    expectRows("#past-orders", first + "open Details");
    browser.pressIn("#past-orders button", ENTER);
    browser.expectWithin("#life-order", "id 18446744073709551615");
    browser.expectWithin("#life-events", "changed");
    alice.submit(wide.cancel(-1));
    expectRows(
        "#life-events",
        "accepted buy 10 " + wide.symbol() + " at " + price,
        "fill 4 at " + price + ", maker, trade 1",
        "changed buy 9 " + wide.symbol() + " at " + price,
        "ended cancelled, 4 of 9 traded");

    browser.press(ESCAPE, "s", "1", TAB, "100.01", ENTER);
    String[] both = {symbol + " sell 100.01 1 0 rejected Details", first + "cancelled Details"};
    expectRows("#past-orders", both);
    browser.reload();
    expectRows("#past-orders", both);

    browser.holdCalls("history");
    browser.type("#account", bob.name(), ENTER);
    assertThat(browser.texts("#past-orders tr, #history-note")).containsExactly("Loading…");
    browser.press("s", "1", TAB, "100", ENTER);
    browser.expectResult("1 resting.");
    browser.releaseCalls();
    expectRows(
        "#past-orders",
        symbol + " sell 100.00 1 0 open Details",
        wide.symbol() + " sell market 4 4 filled Details");
  }

  @Test
  void theLedgerPagesBackAndHoldsStillWhileItIsRead() {
    String usd = SharedExchange.unique("USD");
    try (OutcryClient operator = SharedExchange.get().connect()) {
      operator.putAsset(Asset.newBuilder().setCode(usd).setScale(18).build());
      for (int i = 1; i <= 55; i++) {
        operator.treasury().deposit("d" + i, alice.name(), usd, BigDecimal.valueOf(i));
      }
      String[] deposits =
          IntStream.iterate(55, i -> i > 0, i -> i - 1)
              .mapToObj(i -> "deposit +%d %s id d%d".formatted(i, usd, i))
              .toArray(String[]::new);
      openAsAlice();
      browser.click("#tab-ledger");
      expectRows("#ledger", Arrays.copyOf(deposits, 50));
      browser.click("#older");
      expectRows("#ledger", deposits);
      browser.expect("#newest, #older[aria-disabled=true]", "Back to newest", "Older");

      String markup = "<img onload=alert(1)>";
      var amount = new BigDecimal("1000.000000000000000001");
      operator.treasury().transfer(markup, alice.name(), bob.name(), usd, amount);
      browser.expectWithin("#balances", "539.999999999999999999");
      expectRows("#ledger", deposits);
      browser.click("#newest");
      browser.expectWithin(
          "#ledger tr:first-child",
          "transfer -1,000.000000000000000001 %s to %s, id %s".formatted(usd, bob.name(), markup));
      assertThat(browser.texts("#ledger tr")).hasSize(56);
    }
  }

  @Test
  void withNoHistoryThePageSaysSoAndStillShowsFillsAndCandles() {
    try (var gateway = gateway("none");
        var web = web(gateway)) {
      tradeAndExpectWarning(web, "This exchange keeps no history.");
    }
  }

  /** No recorder writes this gateway's database, so the test decides how far it has got. */
  @Test
  void candlesGoBackToTheFirstOnceTheDatabaseIsUpAndHasCaughtUp(@TempDir Path folder) {
    var settings = DatabaseSettings.sqlite(folder.resolve("history.db"));
    try (var gateway = gateway(settings.url());
        var web = web(gateway);
        var database = Database.forWriting(settings)) {
      tradeAndExpectWarning(web, "History is unavailable: history is behind");

      database.migrate();
      browser.reload();
      browser.expect("#history-warning", "History is behind: the latest may be missing.");

      recordDaysFrom(LocalDate.of(2017, 1, 1), 2295, database);
      browser.reload();
      browser.expectWithin("#history-note", "History begins at 2016-12-1");
      choosePeriod("1D");
      Browser.eventually(
          () -> {
            browser.pressIn("#candles", HOME);
            assertThat(browser.texts("#candles-note").get(0)).startsWith("History begins at");
          });
      assertThat(legend()).containsPattern("^1D candles. 2017-0[1-3]-");
      browser.pointAt("#candles").clickAndHold().moveByOffset(-70, 0).release().perform();
      browser.expect("#candles-note", "");
      browser.pointAt("#symbol").perform();
      browser.press(END, ARROW_LEFT);
      expectCandle("2023-04-14 UTC: O 22.95 H 22.96 L 22.95 C 22.96 Volume 1");

      choosePeriod("1W");
      browser.expect("#candles-back[aria-disabled=false]", "‹");
      browser.pressIn("#candles", ARROW_LEFT);
      expectCandle("2023-04-10 UTC: O 22.91 H 22.96 L 22.91 C 22.96 Volume 5");

      choosePeriod("1M");
      browser.expect("#candles-back[aria-disabled=false]", "‹");
      browser.pressIn("#candles", ARROW_LEFT, ARROW_LEFT);
      expectCandle("2023-03-01 UTC: O 22.51 H 22.82 L 22.51 C 22.82 Volume 31");
      browser.click("#candles-now");
      alice.submit(market.buy("1").atMarket());
      expectCandle("C 100.00 Volume 5");
    }
  }

  private void tradeAndExpectWarning(InProcess web, String warning) {
    bob.submit(market.sell("10").limit("100.00"));
    openAsAlice(web.http(), symbol);
    browser.press("b", "4", TAB, "100", ENTER);
    expectRows("#fills", symbol + " bought 4 at 100.00 taker");
    expectCandle("O 100.00 H 100.00 L 100.00 C 100.00 Volume 4");
    browser.expectWithin("#history-warning", warning);
    browser.expectWithin("#candles-note", warning);
  }

  /** Day n opens at n units and closes at n + 1. The positions are past the end of any log. */
  private void recordDaysFrom(LocalDate first, int days, Database database) {
    database.inTransaction(
        db -> {
          for (int n = 1; n <= days; n++) {
            db.execute(
                "INSERT INTO candles VALUES (?, 1440, ?, ?, ?, ?, ?, '1', 1)",
                symbol,
                nanos(first.plusDays(n - 1)),
                n,
                n + 1,
                n,
                n + 1);
          }
          for (int partition = 0; partition < 8; partition++) {
            db.execute(
                "INSERT INTO positions VALUES (?, ?, 0, 0, ?, ?, NULL)",
                partition,
                Long.MAX_VALUE,
                nanos(first.plusDays(days)),
                nanos(first.minusDays(17)));
          }
          return days;
        });
  }

  private static long nanos(LocalDate day) {
    return TimeUnit.DAYS.toNanos(day.toEpochDay());
  }

  private static void choosePeriod(String name) {
    browser.click(
        "#periods :nth-child(" + (browser.texts("#periods button").indexOf(name) + 1) + ")");
  }

  /** Waits until the chart's legend, which describes the last candle in view, has this in it. */
  private static void expectCandle(String part) {
    Browser.eventually(() -> assertThat(legend()).contains(part));
  }

  private static String legend() {
    return String.valueOf(browser.run("return document.getElementById('candles').ariaLabel"));
  }

  /** Waits until a table has exactly these rows, each after its date and time. */
  private static void expectRows(String body, String... rows) {
    Browser.eventually(
        () ->
            assertThat(browser.texts(body + " tr"))
                .map(row -> row.replaceFirst("^\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d ", ""))
                .containsExactly(rows));
  }

  private static InProcess gateway(String history) {
    String kafka = SharedExchange.get().kafka();
    return new InProcess(Map.of(), "gateway", "--kafka", kafka, "--port", 0, "--history", history);
  }

  private static InProcess web(InProcess gateway) {
    return new InProcess(Map.of(), "web", "--server", gateway.grpc(), "--http-port", 0);
  }
}

package dev.outcry.cli.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.cli.history.RangeOptions.Period;
import dev.outcry.v1.HistoryCoverage;
import dev.outcry.v1.LedgerEntry;
import dev.outcry.v1.LedgerEntryKind;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StatementTest {
  private static final ZonedDateTime NOW =
      ZonedDateTime.parse("2027-02-10T12:00+01:00[Europe/Paris]");
  private static final Instant JANUARY = Instant.parse("2026-12-31T23:00:00Z");
  private static final Instant FEBRUARY = Instant.parse("2027-01-31T23:00:00Z");
  private static final long NOON_NS =
      Instant.parse("2027-01-15T11:00:00Z").getEpochSecond() * 1_000_000_000;

  private final List<LedgerEntry.Builder> entries = new ArrayList<>();
  private Map<String, BigDecimal> opening = Map.of();
  private Period period = new Period(JANUARY, FEBRUARY);
  private HistoryCoverage coverage = HistoryCoverage.getDefaultInstance();

  @Test
  void eachAssetAddsUpOnItsOwn() throws IOException {
    opening = Map.of("USD", new BigDecimal("100"), "EUR", new BigDecimal("5"));
    add("USD", "DEPOSIT", "50.5").setMovementId("wire");
    add("GOLD", "TRADE", "1").setSymbol("X").setTradeId(3).setOrderId(-1);
    add("USD", "TRADE", "-120").setSymbol("X").setTradeId(3);
    add("USD", "FEE", "-0.125").setSymbol("X").setTradeId(3);
    add("USD", "WITHDRAWAL_HELD", "0").setHeld("10").setMovementId("out");
    add("USD", "TRANSFER", "-1").setCounterparty("bob").setMovementId("a");
    add("USD", "TRANSFER", "3").setCounterparty("bob").setMovementId("b");

    assertThat(print(false))
        .isEqualTo(
            """
            Statement of account ann
            From 2027-01-01T00:00:00+01:00 until 2027-02-01T00:00:00+01:00, in the time zone Europe/Paris

            EUR
            TIME                           KIND             AMOUNT  BALANCE  DETAIL
            2027-01-01T00:00:00.000+01:00  opening balance                5
            2027-02-01T00:00:00.000+01:00  closing balance                5

            GOLD
            TIME                           KIND             AMOUNT  BALANCE  DETAIL
            2027-01-01T00:00:00.000+01:00  opening balance                0
            2027-01-15T12:00:00.000+01:00  trade                 1        1  X trade 3, order 18446744073709551615
                                           total trades          1
            2027-02-01T00:00:00.000+01:00  closing balance                1

            USD
            TIME                           KIND               AMOUNT  BALANCE  DETAIL
            2027-01-01T00:00:00.000+01:00  opening balance            100.000
            2027-01-15T12:00:00.000+01:00  deposit            50.500  150.500  id wire
            2027-01-15T12:00:00.000+01:00  trade            -120.000   30.500  X trade 3
            2027-01-15T12:00:00.000+01:00  fee                -0.125   30.375  X trade 3
            2027-01-15T12:00:00.000+01:00  withdrawal held     0.000   30.375  held 10, id out
            2027-01-15T12:00:00.000+01:00  transfer           -1.000   29.375  to bob, id a
            2027-01-15T12:00:00.000+01:00  transfer            3.000   32.375  from bob, id b
                                           total deposits     50.500
                                           total transfers     2.000
                                           total trades     -120.000
                                           total fees         -0.125
            2027-02-01T00:00:00.000+01:00  closing balance             32.375
            """);
  }

  @Test
  void csvIsOneRectangleWithExactNumbersAndNoFormulas() throws IOException {
    add("USD", "DEPOSIT", "9999999999999999999").setMovementId("=1+1");
    add("USD", "WITHDRAWAL", "-0.000000000000000001").setMovementId("-2+3");
    add("USD", "DEPOSIT", "1").setMovementId("@a\n+b");

    assertThat(print(true))
        .isEqualTo(
            """
            account,asset,time,kind,amount,balance,total,held,movement_id,counterparty,symbol,trade_id,order_id,time_zone,note
            ann,USD,2027-01-01T00:00:00.000000000+01:00,opening,,0,,,,,,,,Europe/Paris,
            ann,USD,2027-01-15T12:00:00.000000000+01:00,deposit,9999999999999999999,9999999999999999999,,,'=1+1,,,,,Europe/Paris,
            ann,USD,2027-01-15T12:00:00.000000000+01:00,withdrawal,-0.000000000000000001,9999999999999999998.999999999999999999,,,'-2+3,,,,,Europe/Paris,
            ann,USD,2027-01-15T12:00:00.000000000+01:00,deposit,1,9999999999999999999.999999999999999999,,,'@a\\u000a+b,,,,,Europe/Paris,
            ann,USD,,total_deposit,,,10000000000000000000,,,,,,,Europe/Paris,
            ann,USD,,total_withdrawal,,,-0.000000000000000001,,,,,,,Europe/Paris,
            ann,USD,2027-02-01T00:00:00.000000000+01:00,closing,,9999999999999999999.999999999999999999,,,,,,,,Europe/Paris,
            """);
  }

  @Test
  void aPeriodFromBeforeTheHistoryOpensWhereTheHistoryBegins() throws IOException {
    coverage = HistoryCoverage.newBuilder().setBeginsNs(NOON_NS).build();
    add("USD", "OPENING", "70");
    add("USD", "DEPOSIT", "5");

    assertThat(print(false))
        .contains(
            "From 2027-01-15T12:00:00+01:00",
            "Note: the history begins at 2027-01-15T12:00:00+01:00")
        .doesNotContain("2027-01-01");
    assertThat(print(true))
        .containsPattern("2027-01-15T12:00:00.0+\\+01:00,opening,,70,.*the history begins at")
        .contains(",closing,,75,")
        .doesNotContain("total_opening");
  }

  @Test
  void aPeriodThatEndsBeforeTheHistoryBeginsHasNoStatement() {
    coverage = HistoryCoverage.newBuilder().setBeginsNs(NOON_NS).build();
    period = new Period(null, JANUARY);
    assertThatThrownBy(() -> print(false))
        .hasMessage(
            "the history begins at 2027-01-15T12:00:00+01:00, so it has none of this period");
  }

  @Test
  void aStatementThatIsNotFinalSaysSo() throws IOException {
    coverage = HistoryCoverage.newBuilder().setBehind(true).build();
    period = new Period(null, NOW.plusDays(1).toInstant());
    assertThat(print(false))
        .contains(
            "From the beginning",
            "are those of 2027-02-10T12:00:00+01:00",
            "is behind",
            "had no money");
  }

  @Test
  void anOpenEndedStatementClosesAfterItsLastEntry() throws IOException {
    period = new Period(null, null);
    add("USD", "DEPOSIT", "5").setTimeNs(NOW.plusSeconds(1).toEpochSecond() * 1_000_000_000);
    assertThat(print(false)).contains("until 2027-02-10T12:00:01.000000001+01:00");
  }

  private LedgerEntry.Builder add(String asset, String kind, String amount) {
    var entry = LedgerEntry.newBuilder().setTimeNs(NOON_NS).setAsset(asset).setAmount(amount);
    entries.add(entry.setKind(LedgerEntryKind.valueOf("LEDGER_ENTRY_KIND_" + kind)));
    return entry;
  }

  private String print(boolean csv) throws IOException {
    var text = new StringWriter();
    try (Statement statement = new Statement()) {
      statement.read(opening, entries.stream().map(LedgerEntry.Builder::build).toList());
      var heading = StatementHeading.of("ann", period, coverage, statement.completeUntil(NOW));
      if (csv) {
        StatementCsv.print(heading, statement, new PrintWriter(text));
      } else {
        StatementTable.print(heading, statement, new PrintWriter(text));
      }
    }
    return text.toString();
  }
}

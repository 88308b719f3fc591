package dev.outcry.tests.history;

import static dev.outcry.tests.history.ScriptedLog.buy;
import static dev.outcry.tests.history.ScriptedLog.sell;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.outcry.v1.AssetAmount;
import dev.outcry.v1.FillRecord;
import dev.outcry.v1.HistoryQuery;
import dev.outcry.v1.LedgerEntry;
import dev.outcry.v1.ListFillsResponse;
import dev.outcry.v1.MovementKind;
import dev.outcry.wire.EnumWords;
import dev.outcry.wire.Names;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Ledger entries, and the balances that they add up to. */
class LedgerHistoryTest extends OnEachDatabase {
  private static final List<String> HOLDERS = List.of("ann", "bob", Names.FEES);

  @Test
  void eachMovementTradeAndFeeIsAnEntry() {
    log.fund();
    log.trade("A", 3, 1001);
    log.move(0, MovementKind.MOVEMENT_KIND_TRANSFER, "=t'; --", "ann", "USD", "5");
    log.move(0, MovementKind.MOVEMENT_KIND_TRANSFER, "=t'; --", "ann", "USD", "5");
    log.move(0, MovementKind.MOVEMENT_KIND_WITHDRAWAL, "refused", "ann", "USD", "99999");
    for (String id : List.of("paid", "voided")) {
      log.move(0, MovementKind.MOVEMENT_KIND_PENDING_WITHDRAWAL, id, "ann", "USD", "7");
    }
    log.move(0, MovementKind.MOVEMENT_KIND_CONFIRM_WITHDRAWAL, "paid", "", "USD", "");
    log.move(0, MovementKind.MOVEMENT_KIND_VOID_WITHDRAWAL, "voided", "", "USD", "");
    log.record();

    assertThat(log.allEntries("ann", pagesOf(2)))
        .extracting(
            entry ->
                String.join(
                        " ",
                        EnumWords.of(entry.getKind()),
                        entry.getAmount(),
                        entry.getAsset(),
                        entry.getMovementId() + entry.getSymbol(),
                        entry.getCounterparty() + entry.getHeld())
                    .strip())
        .containsExactly(
            "deposit 10000 USD A",
            "deposit 10000 USD B",
            "trade 3 A A",
            "trade -30.03 USD A",
            "fee -0.03003 USD A",
            "transfer -5 USD =t'; -- bob",
            "withdrawal_held 0 USD paid 7",
            "withdrawal_held 0 USD voided 7",
            "withdrawal -7 USD paid -7",
            "withdrawal_voided 0 USD voided -7");
    assertEveryLedgerAddsUp(pagesOf(3));
  }

  @Test
  void amountsStayExactAtBothEndsOfTheirRange() {
    String huge = "9999999999999999998.999999999999999999";
    log.move(0, MovementKind.MOVEMENT_KIND_DEPOSIT, "1", "ann", "USD", huge);
    log.record();
    log.move(0, MovementKind.MOVEMENT_KIND_TRANSFER, "2", "ann", "USD", "0.000000000000000001");
    log.record();

    assertThat(log.allEntries("ann", pagesOf(9)))
        .extracting(LedgerEntry::getAmount)
        .containsExactly(huge, "-0.000000000000000001");
    var tomorrow = pagesOf(9).setFromNs(ScriptedLog.nanos(ScriptedLog.START.plusSeconds(86_400)));
    assertThat(log.ledger("ann", tomorrow).getOpeningBalancesList())
        .extracting(AssetAmount::getAmount)
        .containsExactly("9999999999999999998.999999999999999998");
  }

  @Test
  void theOpeningBalanceIsRightAtAnyInstant() {
    log.fund();
    SortedMap<Long, Map<String, BigDecimal>> ownedBefore = new TreeMap<>();
    // Several in a minute, over several minutes and a midnight.
    for (int i = 1; i <= 12; i++) {
      Instant time = ScriptedLog.START.plusSeconds(20L * i);
      log.at(time);
      ownedBefore.put(ScriptedLog.nanos(time), log.owned("ann"));
      log.trade(i % 3 == 0 ? "B" : "A", i, 100 + i);
      log.record();
    }

    ownedBefore.forEach(
        (timeNs, owned) -> {
          assertThat(log.closingBalances("ann", pagesOf(50).setFromNs(timeNs).setToNs(timeNs)))
              .isEqualTo(owned);
          assertThat(log.closingBalances("ann", pagesOf(50).setFromNs(timeNs)))
              .isEqualTo(log.owned("ann"));
        });
  }

  @Test
  void aHistoryFromAPrunedLogSaysWhereItBeginsAndStillAddsUp() throws IOException {
    log.fund();
    log.trade("A", 1, 100);
    log.send("A", "ann", buy(1, 10, 90));
    log.at(ScriptedLog.START.plusSeconds(5));
    log.trade("B", 2, 100);
    log.at(ScriptedLog.START.plusSeconds(10));
    log.trade("A", 3, 100);
    log.prune(0);
    log.at(ScriptedLog.START.plusSeconds(20));
    log.send("A", "bob", sell(1, 4, 90));
    log.record();

    long beginsNs = ScriptedLog.nanos(ScriptedLog.START.plusSeconds(10)) + 1;
    ListFillsResponse fills = log.fills("ann", pagesOf(9));
    assertThat(fills.getCoverage().getBeginsNs()).isEqualTo(beginsNs);
    assertThat(fills.getFillsList())
        .extracting(FillRecord::getSymbol, FillRecord::getOrderSequence)
        .containsExactly(tuple("B", 2L), tuple("A", 0L));
    assertThat(log.fills("ann", pagesOf(9).setFromNs(beginsNs)).getCoverage().getBeginsNs())
        .isZero();
    assertThat(log.allEntries("ann", pagesOf(1)))
        .extracting(entry -> EnumWords.of(entry.getKind()))
        .containsExactly("opening", "opening", "opening", "trade", "trade", "fee");
    assertEveryLedgerAddsUp(pagesOf(1));
    assertEveryLedgerAddsUp(pagesOf(1).setNewestFirst(true));
    assertEveryLedgerAddsUp(pagesOf(1).setFromNs(beginsNs));
  }

  private void assertEveryLedgerAddsUp(HistoryQuery.Builder query) {
    for (String account : HOLDERS) {
      assertThat(log.closingBalances(account, query)).isNotEmpty().isEqualTo(log.owned(account));
    }
  }
}

package dev.outcry.matcher.market;

import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.day;
import static dev.outcry.matcher.partition.Orders.instrument;
import static dev.outcry.matcher.partition.Orders.phase;
import static dev.outcry.matcher.partition.Orders.request;
import static dev.outcry.matcher.partition.Orders.sell;
import static dev.outcry.matcher.partition.TestLog.at;
import static dev.outcry.v1.EndReason.END_REASON_EXPIRED;
import static dev.outcry.v1.Phase.PHASE_AUCTION;
import static dev.outcry.v1.Phase.PHASE_CLOSE;
import static dev.outcry.v1.Phase.PHASE_HALT;
import static dev.outcry.v1.Phase.PHASE_OPEN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.matcher.partition.TestLog;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Phase;
import dev.outcry.v1.Position;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.ScheduledPhase;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each result that differs between versions of the rules, under both, and across an upgrade. */
class RulesVersionTest {
  /** Lists an instrument under the first rules, and goes on under these. */
  private static TestLog listed(int version, Instrument.Builder terms) {
    TestLog log = new TestLog(1);
    log.list(terms);
    log.adopt(version);
    return log;
  }

  private static Instrument.Builder scheduled() {
    return instrument("X")
        .setDailyClose("23:00")
        .addSchedule(entry("11:00", PHASE_OPEN))
        .addSchedule(entry("12:00", PHASE_HALT))
        .addSchedule(entry("13:00", PHASE_OPEN))
        .addSchedule(entry("15:00", PHASE_AUCTION))
        .addSchedule(entry("16:00", PHASE_CLOSE));
  }

  private static ScheduledPhase.Builder entry(String time, Phase phase) {
    return ScheduledPhase.newBuilder().setAt(time).setPhase(phase);
  }

  private static void haltACrossedAuction(TestLog log) {
    log.submit(
        "X",
        phase(PHASE_AUCTION),
        request("ann", buy(1, 5, 10)),
        request("bob", sell(2, 5, 10)),
        request("bob", day(sell(3, 5, 10))),
        phase(PHASE_HALT));
  }

  @ParameterizedTest
  @CsvSource({"1, -0.1, 0.02", "2, 0.1, -0.02"})
  void feesAtANegativePrice(int version, String taker, String maker) {
    TestLog log =
        listed(version, instrument("X").setMinPrice(-100).setTakerFeePpm(500).setMakerFeePpm(-100));

    log.trade("X", 10, -20);

    assertThat(log.reports().stream().filter(Report::hasFill))
        .extracting(report -> report.getFill().getFee())
        .containsExactly(taker, maker);
    assertThat(log.positions("X", "buyer").get(0).getTakerFees()).isEqualTo(taker);
    assertThat(log.positions("X", "seller").get(0).getMakerFees()).isEqualTo(maker);
  }

  @ParameterizedTest
  @CsvSource({"1, 115, 150", "2, 100, 0"})
  void aTradeWithOneself(int version, String average, String profit) {
    TestLog log = listed(version, instrument("X").setTakerFeePpm(10_000).setMakerFeePpm(20_000));
    log.trade("X", 10, 100);

    log.submit("X", request("buyer", sell(1, 10, 130)), request("buyer", buy(2, 10, 130)));

    assertThat(log.positions("X", "buyer").get(0))
        .extracting(
            Position::getQuantity,
            Position::getAveragePrice,
            Position::getRealizedProfit,
            Position::getNetProceeds,
            Position::getTakerFees,
            Position::getMakerFees)
        .containsExactly(10L, average, profit, "-1000", "23", "26");
  }

  @ParameterizedTest
  @CsvSource({"1, REJECT_REASON_UNSPECIFIED", "2, REJECT_REASON_NOTIONAL_TOO_LARGE"})
  void aLowLimitOverTheNotionalCap(int version, RejectReason reason) {
    TestLog log = listed(version, instrument("X").setMaxNotional(1000));
    for (int id = 1; id <= 3; id++) {
      log.submit("X", request("ann", buy(id, 10, 100)));
    }

    assertThat(log.submit("X", request("bob", sell(1, 30, 1))).get(0).getRejectReason())
        .isEqualTo(reason);
  }

  @ParameterizedTest
  @CsvSource({"1, REJECT_REASON_NOTIONAL_TOO_LARGE", "2, REJECT_REASON_OVERFLOW"})
  void anOrderWorth925AtSixteenPlaces(int version, RejectReason reason) throws IOException {
    TestLog log = listed(version, instrument("X").setPriceScale(8).setQuantityScale(8));
    log.restart();
    long one = 100_000_000;

    assertThat(
            log.submit(
                "X",
                request("ann", buy(1, one, 925 * one)),
                request("ann", buy(2, one, 922 * one))))
        .extracting(Outcome::getRejectReason)
        .containsExactly(reason, RejectReason.REJECT_REASON_UNSPECIFIED);
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "2, 0"})
  void aScheduledOpenAfterAnOperatorsHalt(int version, int fills) throws IOException {
    TestLog log = listed(version, scheduled());
    haltACrossedAuction(log);
    log.restart();

    log.tick(at("2026-03-02T11:00:00Z"));

    assertThat(log.reports().stream().filter(Report::hasFill)).hasSize(fills);
  }

  @Test
  void anOperatorsHaltOutlastsTheWholeScheduleButDayOrdersExpire() {
    TestLog log = listed(2, scheduled());
    haltACrossedAuction(log);
    log.list(scheduled().setMaxQuantity(50));

    log.tick(at("2026-03-02T16:00:00Z"));
    assertThat(log.ended()).extracting(Order::getEndReason).containsExactly(END_REASON_EXPIRED);
    assertThat(log.statuses()).isEmpty();
    log.tick(at("2026-03-04T11:30:00Z"));
    assertThat(log.reports()).isEmpty();
    assertThat(log.statuses()).isEmpty();

    log.submit("X", phase(PHASE_OPEN));
    assertThat(log.reports().stream().filter(Report::hasFill)).hasSize(2);
    log.tick(at("2026-03-04T13:00:00Z"));
    assertThat(log.statuses())
        .extracting(InstrumentStatus::getPhase)
        .containsExactly(PHASE_HALT, PHASE_OPEN);
  }

  @Test
  void anOperatorCanTakeOverAScheduledHalt() {
    TestLog log = listed(2, scheduled());
    log.tick(at("2026-03-02T12:30:00Z"));
    log.submit("X", phase(PHASE_HALT));

    log.tick(at("2026-03-02T13:00:00Z"));

    assertThat(log.statuses()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"11:30, 0", "12:30, 1"})
  void aHaltFromBeforeTheUpgradeIsAnOperatorsUnlessTheScheduleExplainsIt(String time, int changes)
      throws IOException {
    TestLog log = listed(1, scheduled());
    log.tick(at("2026-03-02T" + time + ":00Z"));
    log.submit("X", phase(PHASE_HALT));
    log.restart();

    log.adopt(2);
    log.tick(at("2026-03-02T13:00:00Z"));

    assertThat(log.statuses()).hasSize(changes);
  }
}

package dev.outcry.matcher.market;

import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.day;
import static dev.outcry.matcher.partition.Orders.gtd;
import static dev.outcry.matcher.partition.Orders.instrument;
import static dev.outcry.matcher.partition.Orders.phase;
import static dev.outcry.matcher.partition.Orders.request;
import static dev.outcry.matcher.partition.Orders.sell;
import static dev.outcry.matcher.partition.TestLog.SECOND;
import static dev.outcry.matcher.partition.TestLog.START;
import static dev.outcry.matcher.partition.TestLog.at;
import static dev.outcry.v1.EndReason.END_REASON_EXPIRED;
import static dev.outcry.v1.EndReason.END_REASON_FILLED;
import static dev.outcry.v1.Phase.PHASE_AUCTION;
import static dev.outcry.v1.Phase.PHASE_CLOSE;
import static dev.outcry.v1.Phase.PHASE_OPEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.outcry.log.ListingCommands;
import dev.outcry.log.v1.Listing;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.matcher.partition.TestLog;
import dev.outcry.v1.Indicative;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.Order;
import dev.outcry.v1.Phase;
import dev.outcry.v1.Report;
import dev.outcry.v1.ScheduledPhase;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TradingCalendarTest {
  private final TestLog log = new TestLog("X", "Y");

  private static ScheduledPhase.Builder entry(String time, Phase phase) {
    return ScheduledPhase.newBuilder().setAt(time).setPhase(phase);
  }

  @Test
  void ordersExpireAtTheirOwnInstantsAcrossMarkets() {
    log.submit(
        "X",
        request("ann", day(buy(1, 5, 10))),
        request("ann", gtd(buy(2, 5, 10), START + SECOND)));
    log.submit("Y", request("ann", gtd(buy(3, 5, 10), START + 2 * SECOND)));
    assertThat(log.wakeAtNs()).isEqualTo(START + SECOND);

    log.tick(at("2027-01-01T00:00:00Z"));

    assertThat(log.reports())
        .extracting(report -> report.getOrder().getOrderId(), Report::getTimeNs)
        .containsExactly(
            tuple(2L, START + SECOND),
            tuple(3L, START + 2 * SECOND),
            tuple(1L, at("2026-03-02T15:59:00Z")));
    assertThat(log.wakeAtNs()).isZero();
  }

  @Test
  void aDayOrderPlacedAtTheCloseLastsUntilTheNext() {
    log.tick(at("2026-03-02T15:59:00Z"));
    log.submit("X", request("ann", day(buy(1, 5, 10))));

    assertThat(log.wakeAtNs()).isEqualTo(at("2026-03-03T15:59:00Z"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "America/New_York",
        "Europe/London",
        "Australia/Lord_Howe",
        "Pacific/Kiritimati",
        "Pacific/Apia",
        "America/Santiago",
        "-12:00"
      })
  void closesAgreeWithJavaTimeThroughGapsAndOverlaps(String name) {
    for (String close : List.of("00:00", "01:30", "02:15", "16:00", "23:59:59")) {
      Listing listing =
          ListingCommands.of(instrument("X").setTimeZone(name).setDailyClose(close).build(), false);
      TradingCalendar calendar = new TradingCalendar(listing.getInstrument(), listing.getZone());
      long previousNs = 0;
      for (LocalDate date :
          LocalDate.of(2011, 1, 1).datesUntil(LocalDate.of(2012, 7, 1)).toList()) {
        long closeNs =
            ZonedDateTime.of(date, LocalTime.parse(close), ZoneId.of(name)).toEpochSecond()
                * SECOND;
        if (previousNs != 0 && closeNs != previousNs) {
          assertThat(calendar.closeAfter(previousNs)).isEqualTo(closeNs);
          assertThat(calendar.closeAfter(closeNs - 1)).isEqualTo(closeNs);
        }
        previousNs = closeNs;
      }
    }
  }

  @Test
  void aScheduleRunsEveryEntryOfALongGap() {
    log.list(
        instrument("X")
            .setTimeZone("America/New_York")
            .addSchedule(entry("16:00", PHASE_CLOSE))
            .addSchedule(entry("09:30", PHASE_OPEN)));
    assertThat(log.wakeAtNs()).isEqualTo(at("2026-03-02T14:30:00Z"));

    log.tick(at("2026-03-09T12:00:00Z"));

    assertThat(log.statuses())
        .hasSize(13)
        .last()
        .matches(status -> status.getPhase() == PHASE_CLOSE);
    assertThat(log.wakeAtNs()).isEqualTo(at("2026-03-09T13:30:00Z"));
  }

  @Test
  void anEntryInADaylightSavingGapDoesNotOvertakeTheNext() {
    log.tick(at("2026-03-08T05:00:00Z"));
    log.list(
        instrument("X")
            .setTimeZone("America/New_York")
            .addSchedule(entry("02:30", PHASE_AUCTION))
            .addSchedule(entry("03:00", PHASE_OPEN)));

    log.tick(at("2026-03-08T12:00:00Z"));

    assertThat(log.statuses())
        .extracting(InstrumentStatus::getPhase)
        .containsExactly(PHASE_AUCTION, PHASE_OPEN);
  }

  @Test
  void dayOrdersTakePartInAClosingAuctionAtTheDailyClose() {
    log.list(
        instrument("X")
            .setDailyClose("16:00")
            .addSchedule(entry("15:50", PHASE_AUCTION))
            .addSchedule(entry("16:00", PHASE_CLOSE)));
    log.tick(at("2026-03-02T15:55:00Z"));
    log.submit("X", request("ann", day(buy(1, 5, 10))), request("bob", day(sell(2, 3, 10))));

    log.tick(at("2026-03-02T16:00:00Z"));

    assertThat(log.ended())
        .extracting(Order::getFilled, Order::getEndReason)
        .containsExactly(tuple(3L, END_REASON_FILLED), tuple(3L, END_REASON_EXPIRED));
    assertThat(log.markets().stream().filter(MarketEvents::hasTicker))
        .extracting(events -> events.getTicker().getVolume())
        .containsExactly("3", "0");
  }

  @Test
  void theIndicativePriceComesOnATickAndOnlyAfterAChange() {
    log.submit(
        "X",
        phase(PHASE_AUCTION),
        request("ann", buy(1, 50, 10).setDisplay(5)),
        request("bob", sell(2, 30, 10)));
    assertThat(log.statuses()).singleElement().matches(status -> !status.hasIndicative());
    assertThat(log.wakeAtNs()).isEqualTo(START + SECOND);

    log.tick(START + SECOND);
    assertThat(log.statuses())
        .extracting(InstrumentStatus::getIndicative)
        .containsExactly(Indicative.newBuilder().setPrice(10).setVolume(30).build());
    assertThat(log.wakeAtNs()).isZero();

    log.submit("X", phase(PHASE_OPEN));
    assertThat(log.statuses()).singleElement().matches(status -> !status.hasIndicative());
  }
}

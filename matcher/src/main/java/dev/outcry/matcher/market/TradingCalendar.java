package dev.outcry.matcher.market;

import dev.outcry.book.Phase;
import dev.outcry.log.InstrumentTerms;
import dev.outcry.v1.Instrument;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** When an instrument's days close and its scheduled phases begin. */
final class TradingCalendar {
  static final long SECOND_NS = 1_000_000_000;
  private static final long DAY_SECONDS = 86_400;

  /** The phases that begin at one instant, in order. A daylight-saving gap can give several. */
  record Change(long atNs, List<Phase> phases) {
    static final Change NONE = new Change(TimerQueue.NEVER, List.of());
  }

  private record Entry(int secondOfDay, Phase phase) {}

  private final ZoneOffsetTable zone;
  private final int closeSecondOfDay;
  private final List<Entry> schedule;

  TradingCalendar(Instrument terms, ZoneOffsetTable zone) {
    this.zone = zone;
    closeSecondOfDay = InstrumentTerms.secondOfDay(terms.getDailyClose());
    schedule =
        terms.getScheduleList().stream()
            .map(
                entry ->
                    new Entry(
                        InstrumentTerms.secondOfDay(entry.getAt()),
                        Objects.requireNonNull(BookTypes.PHASES.book(entry.getPhase()))))
            .sorted(Comparator.comparingInt(Entry::secondOfDay))
            .toList();
  }

  ZoneOffsetTable zone() {
    return zone;
  }

  long closeAfter(long timeNs) {
    for (long day = firstDay(timeNs); ; day++) {
      long closeNs = instantNs(day, closeSecondOfDay);
      if (closeNs > timeNs) {
        return closeNs;
      }
    }
  }

  Change changeAfter(long timeNs) {
    if (schedule.isEmpty()) {
      return Change.NONE;
    }
    long atNs = TimerQueue.NEVER;
    List<Phase> phases = new ArrayList<>();
    // Walking backwards keeps an entry in a daylight-saving gap from overtaking those after it.
    for (long day = firstDay(timeNs) + 5; day >= firstDay(timeNs); day--) {
      for (int i = schedule.size() - 1; i >= 0; i--) {
        long entryNs = instantNs(day, schedule.get(i).secondOfDay());
        if (entryNs <= timeNs) {
          return new Change(atNs, phases);
        }
        if (entryNs < atNs) {
          atNs = entryNs;
          phases.clear();
        }
        phases.add(0, schedule.get(i).phase());
      }
    }
    return new Change(atNs, phases);
  }

  /** Returns whether the latest entry of the schedule at this time is a halt. */
  boolean isScheduledHalt(long timeNs) {
    Phase latest = Phase.OPEN;
    for (Change change = changeAfter(timeNs - 2 * DAY_SECONDS * SECOND_NS);
        change.atNs() <= timeNs;
        change = changeAfter(change.atNs())) {
      latest = change.phases().get(change.phases().size() - 1);
    }
    return latest == Phase.HALT;
  }

  /** Returns a local day that is over by then in every zone. */
  private static long firstDay(long timeNs) {
    return Math.floorDiv(timeNs, DAY_SECONDS * SECOND_NS) - 2;
  }

  private long instantNs(long day, int secondOfDay) {
    return zone.toEpochSecond(day * DAY_SECONDS + secondOfDay) * SECOND_NS;
  }
}

package dev.outcry.matcher.market;

import dev.outcry.book.Phase;
import dev.outcry.log.InstrumentTerms;
import dev.outcry.log.v1.ZoneOffsets;
import dev.outcry.v1.Instrument;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** When an instrument's days close and its scheduled phases begin. */
final class TradingCalendar {
  static final long SECOND_NS = 1_000_000_000;
  private static final long DAY_SECONDS = 86_400;
  private static final int MAX_OFFSET_SECONDS = 18 * 3600;
  private static final int MAX_OFFSET_CHANGES = 1_000;

  /** The phases that begin at one instant, in order. A daylight-saving gap can give several. */
  record Change(long atNs, List<Phase> phases) {
    static final Change NONE = new Change(TimerQueue.NEVER, List.of());
  }

  private record Entry(int secondOfDay, Phase phase) {}

  /** The time zone's UTC offsets, as recorded in the log. */
  final ZoneOffsets zone;

  private final int closeSecondOfDay;
  private final List<Entry> schedule;

  /** Throws {@link IllegalArgumentException} if the offsets are malformed. */
  TradingCalendar(Instrument terms, ZoneOffsets offsets) {
    zone = checked(offsets);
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

  /** Returns a copy without unknown fields, which must not reach a snapshot. */
  private static ZoneOffsets checked(ZoneOffsets zone) {
    List<Integer> offsets = zone.getOffsetSecondsList();
    List<Long> until = zone.getUntilSecondList();
    boolean valid = offsets.size() == until.size() + 1 && until.size() <= MAX_OFFSET_CHANGES;
    for (int offset : offsets) {
      valid &= offset >= -MAX_OFFSET_SECONDS && offset <= MAX_OFFSET_SECONDS;
    }
    for (int i = 1; i < until.size(); i++) {
      valid &= until.get(i - 1) < until.get(i);
    }
    if (!valid) {
      throw new IllegalArgumentException("the time zone's offsets are malformed");
    }
    return ZoneOffsets.newBuilder().addAllOffsetSeconds(offsets).addAllUntilSecond(until).build();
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

  /**
   * Converts a local time to an instant. A time that occurs twice means its first occurrence, and a
   * time in a daylight-saving gap is moved later by the length of the gap.
   */
  private long instantNs(long day, int secondOfDay) {
    long local = day * DAY_SECONDS + secondOfDay;
    int found = Collections.binarySearch(zone.getUntilSecondList(), local - MAX_OFFSET_SECONDS);
    int period = found < 0 ? -found - 1 : found + 1;
    while (period < zone.getUntilSecondCount()
        && local - zone.getOffsetSeconds(period) >= zone.getUntilSecond(period)) {
      period++;
    }
    boolean skipped =
        period > 0 && local - zone.getOffsetSeconds(period) < zone.getUntilSecond(period - 1);
    return (local - zone.getOffsetSeconds(skipped ? period - 1 : period)) * SECOND_NS;
  }
}

package dev.outcry.history.read;

import dev.outcry.history.Period;
import dev.outcry.v1.CandleInterval;
import dev.outcry.v1.CandleUnit;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.LocalDate;
import java.util.stream.Stream;

/** Cuts time into the intervals that a request for candles names. */
final class CandleIntervals {
  /** 1970 began on a Thursday, so this is its first Monday. */
  private static final long FIRST_MONDAY_NS = 4 * Period.DAY.nanos;

  /** The longest stored period that every interval is made of. */
  final Period stored;

  private final CandleUnit unit;
  private final long lengthNs;

  /** Fails with INVALID_ARGUMENT if the interval is not on offer. */
  CandleIntervals(CandleInterval interval) {
    unit = interval.getUnit();
    long count = Math.max(1, Integer.toUnsignedLong(interval.getCount()));
    lengthNs =
        switch (unit) {
          case CANDLE_UNIT_UNSPECIFIED, CANDLE_UNIT_MINUTE -> length(count, 1440, Period.MINUTE);
          case CANDLE_UNIT_HOUR -> length(count, 24, Period.HOUR);
          case CANDLE_UNIT_DAY -> length(count, 31, Period.DAY);
          case CANDLE_UNIT_WEEK -> 7 * length(count, 4, Period.DAY);
          case CANDLE_UNIT_MONTH -> 31 * length(count, 1, Period.DAY);
          case UNRECOGNIZED -> throw notOffered();
        };
    stored =
        Stream.of(Period.DAY, Period.HOUR)
            .filter(period -> lengthNs % period.nanos == 0)
            .findFirst()
            .orElse(Period.MINUTE);
  }

  private static long length(long count, int most, Period period) {
    if (count > most) {
      throw notOffered();
    }
    return count * period.nanos;
  }

  private static StatusRuntimeException notOffered() {
    return Status.INVALID_ARGUMENT
        .withDescription("a candle is at most 1440 minutes, 24 hours, 31 days, 4 weeks or 1 month")
        .asRuntimeException();
  }

  /** Returns the start of the interval that a time falls in. */
  long startOf(long timeNs) {
    if (unit == CandleUnit.CANDLE_UNIT_MONTH) {
      LocalDate day = LocalDate.ofEpochDay(Math.floorDiv(timeNs, Period.DAY.nanos));
      return day.withDayOfMonth(1).toEpochDay() * Period.DAY.nanos;
    }
    long originNs = unit == CandleUnit.CANDLE_UNIT_WEEK ? FIRST_MONDAY_NS : 0;
    return timeNs - Math.floorMod(timeNs - originNs, lengthNs);
  }

  /** Returns the start of the next interval. */
  long endOf(long timeNs) {
    return startOf(startOf(timeNs) + lengthNs);
  }
}

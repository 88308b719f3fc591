package dev.outcry.matcher.market;

import dev.outcry.log.v1.ZoneOffsets;
import java.util.Arrays;

/** A time zone's UTC offsets, as recorded in the log. */
final class ZoneOffsetTable {
  private static final int MAX_OFFSET_SECONDS = 18 * 3600;
  private static final int MAX_CHANGES = 1_000;

  private final int[] offsetSeconds;
  private final long[] untilSecond;

  /** Throws {@link IllegalArgumentException} if the offsets are malformed. */
  ZoneOffsetTable(ZoneOffsets offsets) {
    offsetSeconds = offsets.getOffsetSecondsList().stream().mapToInt(Integer::intValue).toArray();
    untilSecond = offsets.getUntilSecondList().stream().mapToLong(Long::longValue).toArray();
    boolean valid =
        offsetSeconds.length == untilSecond.length + 1 && untilSecond.length <= MAX_CHANGES;
    for (int offset : offsetSeconds) {
      valid &= offset >= -MAX_OFFSET_SECONDS && offset <= MAX_OFFSET_SECONDS;
    }
    for (int i = 1; i < untilSecond.length; i++) {
      valid &= untilSecond[i - 1] < untilSecond[i];
    }
    if (!valid) {
      throw new IllegalArgumentException("the time zone's offsets are malformed");
    }
  }

  /**
   * Converts a local time to an instant. A time that occurs twice means its first occurrence, and a
   * time in a daylight-saving gap is moved later by the length of the gap.
   */
  long toEpochSecond(long localSecond) {
    int found = Arrays.binarySearch(untilSecond, localSecond - MAX_OFFSET_SECONDS);
    int period = found < 0 ? -found - 1 : found + 1;
    while (period < untilSecond.length
        && localSecond - offsetSeconds[period] >= untilSecond[period]) {
      period++;
    }
    boolean skipped = period > 0 && localSecond - offsetSeconds[period] < untilSecond[period - 1];
    return localSecond - offsetSeconds[skipped ? period - 1 : period];
  }

  ZoneOffsets save() {
    ZoneOffsets.Builder saved = ZoneOffsets.newBuilder();
    Arrays.stream(offsetSeconds).forEach(saved::addOffsetSeconds);
    Arrays.stream(untilSecond).forEach(saved::addUntilSecond);
    return saved.build();
  }
}

package dev.outcry.history;

import java.util.concurrent.TimeUnit;

/** The lengths of time for which candles and ledger totals are stored, counted from 1970 in UTC. */
public enum Period {
  MINUTE(1),
  HOUR(60),
  DAY(1440);

  public final int minutes;
  public final long nanos;

  Period(int minutes) {
    this.minutes = minutes;
    nanos = TimeUnit.MINUTES.toNanos(minutes);
  }

  /** Returns the start of the period that a time falls in. */
  public long startOf(long timeNs) {
    return timeNs - Math.floorMod(timeNs, nanos);
  }
}

package dev.outcry.journal.ownership;

import java.util.concurrent.TimeUnit;

/**
 * Tells a node that is cut off from one that is dead. Both are silent on their link, but only the
 * first goes on reporting its status through Kafka.
 */
public final class PeerContact {
  /** Enough for one report to be missed. */
  private static final long REPORT_LIFE_NS = TimeUnit.SECONDS.toNanos(7);

  /** A node is silent once two pings are overdue by this much. */
  private static final long DELAY_NS = TimeUnit.MILLISECONDS.toNanos(300);

  /** A first connection is slow. */
  private static final int FIRST_SILENT_PINGS = 15;

  private static final long NEVER = Long.MIN_VALUE / 2;

  private long patienceNs;
  private long silentSinceNs;
  private long heardAtNs = NEVER;
  private long reportedAtNs = NEVER;
  private long suspectedAtNs = NEVER;

  /** Expects to hear from the node from now on, once in each ping. */
  public PeerContact(long nowNs, long pingNs) {
    silentSinceNs = nowNs;
    patienceNs = FIRST_SILENT_PINGS * pingNs;
  }

  /** Overlooks the silence so far, for which the node had a good reason. */
  public void excuse(long nowNs) {
    silentSinceNs = nowNs;
    suspectedAtNs = NEVER;
  }

  /** Notes a message on the link, and how soon the next is due. */
  public void heard(long nowNs, long pingNs) {
    heardAtNs = nowNs;
    silentSinceNs = nowNs;
    patienceNs = 2 * pingNs + DELAY_NS;
    suspectedAtNs = NEVER;
  }

  /** Notes a status report that the node has just written. */
  public void reported(long nowNs) {
    // A report from the start of a silence may be a node's last before it died.
    if (nowNs - silentSinceNs > patienceNs && !isSuspected(nowNs)) {
      suspectedAtNs = nowNs;
    }
    reportedAtNs = nowNs;
  }

  public boolean isHeard(long nowNs) {
    return nowNs - heardAtNs <= patienceNs;
  }

  public boolean isReporting(long nowNs) {
    return nowNs - reportedAtNs <= REPORT_LIFE_NS;
  }

  /** A node that wakes from a pause may report before it pings, so it is given time to do both. */
  public boolean isCutOff(long nowNs) {
    return isSuspected(nowNs) && nowNs - suspectedAtNs > patienceNs;
  }

  private boolean isSuspected(long nowNs) {
    return suspectedAtNs != NEVER && isReporting(nowNs);
  }
}

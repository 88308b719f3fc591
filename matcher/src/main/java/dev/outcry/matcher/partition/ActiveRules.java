package dev.outcry.matcher.partition;

import dev.outcry.journal.Formats;
import dev.outcry.journal.JournalException;
import dev.outcry.log.v1.Rules;

/** The rules that the log has put in force. A field that a command leaves at 0 stays as it is. */
final class ActiveRules {
  private int version = 1;
  private long snapshotInterval = 2_000_000;

  void adopt(Rules rules) {
    if (Integer.compareUnsigned(rules.getVersion(), Formats.RULES_VERSION) > 0) {
      throw new JournalException(
          "the log uses rules version "
              + Integer.toUnsignedString(rules.getVersion())
              + ", and this build knows only up to "
              + Formats.RULES_VERSION
              + ": upgrade the matcher");
    }
    version = Math.max(version, rules.getVersion());
    long interval = rules.getSnapshotInterval();
    if (interval != 0) {
      snapshotInterval = interval < 0 ? Long.MAX_VALUE : interval;
    }
  }

  int version() {
    return version;
  }

  long snapshotInterval() {
    return snapshotInterval;
  }

  Rules save() {
    return Rules.newBuilder().setVersion(version).setSnapshotInterval(snapshotInterval).build();
  }
}

package dev.outcry.sequencer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;

/**
 * Decides whether this machine's clock may stamp the log. Time in the log never goes back, so one
 * stamp from a clock that is ahead would expire orders early, and stop time until it had come true.
 *
 * <p>The clock is put to a vote among itself, a broker and the gateways, and needs a majority. Each
 * of the others' readings is carried forward by the time for which the sequencer has been awake. A
 * step of this machine's clock therefore loses the vote at once, before anything is stamped.
 */
final class ClockCheck {
  private static final long TOLERANCE_NS = TimeUnit.SECONDS.toNanos(30);

  /** A gateway that has been silent for this long has no vote. */
  private static final long VOTE_LIFE_NS = TimeUnit.SECONDS.toNanos(5);

  private record Reading(long timeNs, long takenAtNs) {
    long aheadOfThis(long wallNs, long nowNs) {
      return wallNs - (timeNs + nowNs - takenAtNs);
    }
  }

  private final Map<String, Reading> gateways = new HashMap<>();
  private List<Reading> broker = List.of();
  private boolean brokerAnswered;

  void gatewaySaid(String name, long timeNs, long nowNs) {
    gateways.put(name, new Reading(timeNs, nowNs));
  }

  /** Takes a broker's time, which is absent if its topic keeps the writers' timestamps. */
  void brokerSaid(OptionalLong timeNs, long nowNs) {
    brokerAnswered = true;
    broker = timeNs.stream().mapToObj(time -> new Reading(time, nowNs)).toList();
  }

  boolean trusts(long wallNs, long nowNs) {
    gateways.values().removeIf(reading -> nowNs - reading.takenAtNs > VOTE_LIFE_NS);
    int margin = 1 + margin(broker, wallNs, nowNs) + margin(gateways.values(), wallNs, nowNs);
    // Without the broker, one gateway could be the first to speak and share this machine's clock.
    return margin > 0 && (brokerAnswered || (!gateways.isEmpty() && nowNs > VOTE_LIFE_NS));
  }

  private static int margin(Iterable<Reading> readings, long wallNs, long nowNs) {
    int margin = 0;
    for (Reading reading : readings) {
      margin += Math.abs(reading.aheadOfThis(wallNs, nowNs)) <= TOLERANCE_NS ? 1 : -1;
    }
    return margin;
  }

  /** Says how the clock differs from most others, or nothing if it has not lost a vote. */
  String describe(long wallNs, long nowNs) {
    List<Reading> others = new ArrayList<>(broker);
    others.addAll(gateways.values());
    long[] errors =
        others.stream()
            .mapToLong(reading -> reading.aheadOfThis(wallNs, nowNs))
            .filter(error -> Math.abs(error) > TOLERANCE_NS)
            .sorted()
            .toArray();
    if (errors.length == 0 || trusts(wallNs, nowNs)) {
      return "";
    }
    long errorNs = errors[errors.length / 2];
    return "its clock is %s %s the rest of the cluster"
        .formatted(roughly(Math.abs(errorNs)), errorNs > 0 ? "ahead of" : "behind");
  }

  private static String roughly(long durationNs) {
    long minutes = Math.round(durationNs / 60e9);
    return minutes < 120 ? minutes + " min" : Math.round(minutes / 60.0) + " h";
  }
}

package dev.outcry.gateway.orders;

import dev.outcry.runtime.Meters;
import dev.outcry.v1.RejectReason;
import dev.outcry.wire.EnumWords;
import io.micrometer.core.instrument.Counter;
import java.util.EnumMap;
import java.util.Map;

/** Counts the outcomes and reports that are sent to clients. */
public final class OrderMeters {
  private final Counter answered =
      Meters.counter("gateway.requests", "Requests answered, rejected ones included");
  private final Counter reports =
      Meters.counter("gateway.reports", "Reports sent to order streams");
  private final Map<RejectReason, Counter> rejections = new EnumMap<>(RejectReason.class);

  OrderMeters() {
    for (RejectReason reason : RejectReason.values()) {
      if (reason != RejectReason.REJECT_REASON_UNSPECIFIED && reason != RejectReason.UNRECOGNIZED) {
        String word = EnumWords.of(reason);
        rejections.put(
            reason, Meters.counter("gateway.rejections", "Requests rejected", "reason", word));
      }
    }
  }

  /** Counts one request, which was rejected unless the reason is the unspecified one. */
  public void answered(RejectReason reason) {
    answered(1);
    rejected(reason);
  }

  void answered(int count) {
    answered.increment(count);
  }

  void rejected(RejectReason reason) {
    Counter counter = rejections.get(reason);
    if (counter != null) {
      counter.increment();
    }
  }

  void reported(int count) {
    reports.increment(count);
  }
}

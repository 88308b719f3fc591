package dev.outcry.bench.exchange;

import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.StreamSettings;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import java.util.concurrent.atomic.AtomicLong;

/** An SDK client with one order stream, which counts what it sends and hears. */
abstract class StreamRoundTrip extends RoundTrip implements OrderListener {
  final OutcryClient client;
  final AtomicLong fills = new AtomicLong();
  final AtomicLong rejected = new AtomicLong();

  /** The part of {@link #rejected} that was short of money. */
  final AtomicLong refusedForMoney = new AtomicLong();

  private final OrderStream stream;
  private long sent;

  StreamRoundTrip(Servers servers) {
    client = servers.connect();
    stream = client.openStream(StreamSettings.defaults(), this);
  }

  /** Returns the next request, with this tag. */
  abstract Request next(long tag);

  final long sent() {
    return sent;
  }

  @Override
  final void send(long stampNs) {
    sent++;
    stream.send(next(stampNs));
  }

  @Override
  public void onReport(Report report) {
    if (report.hasFill()) {
      fills.incrementAndGet();
    }
  }

  @Override
  public final void onOutcome(Outcome outcome) {
    returned(outcome.getTag());
    RejectReason reason = outcome.getRejectReason();
    if (reason != RejectReason.REJECT_REASON_UNSPECIFIED) {
      rejected.incrementAndGet();
    }
    if (reason == RejectReason.REJECT_REASON_INSUFFICIENT_FUNDS
        || reason == RejectReason.REJECT_REASON_FUNDS_OUT_OF_REACH) {
      refusedForMoney.incrementAndGet();
    }
  }

  @Override
  void drain() {
    stream.flush();
  }

  @Override
  public void close() {
    stream.close();
    client.close();
  }
}

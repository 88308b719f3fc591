package dev.outcry.bench.exchange;

import dev.outcry.bench.book.RequestFlow;
import dev.outcry.cli.Failure;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.StreamSettings;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.wire.Topics;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The whole path through the SDK, on eight symbols. It is drained only once every request has its
 * outcome and a plain consumer has read, from the public feed, every trade that was reported.
 */
final class SdkRoundTrip extends RoundTrip implements OrderListener {
  private static final int SYMBOLS = 8;

  /** The flow cancels some orders that have traded. More rejections mean that it is not running. */
  private static final int MOST_REJECTED_PERCENT = 20;

  private final RequestFlow flow = new RequestFlow("BENCH", SYMBOLS);
  private final OutcryClient client;
  private final OrderStream stream;
  private final TopicCounter trades;
  private final AtomicLong fills = new AtomicLong();
  private final AtomicLong rejected = new AtomicLong();
  private long sent;

  SdkRoundTrip(Servers servers) {
    client =
        OutcryClient.builder()
            .gateways(List.of(servers.grpc()))
            .timeout(Duration.ofMinutes(1))
            .connect();
    flow.instruments().forEach(client::putInstrument);
    trades = new TopicCounter(servers.kafka(), Topics.TRADES, trade -> {});
    stream = client.openStream(StreamSettings.defaults(), this);
  }

  /** Returns the flow, so that another client can continue it. */
  RequestFlow flow() {
    return flow;
  }

  @Override
  void send(long stampNs) {
    sent++;
    stream.send(flow.next(stampNs));
  }

  @Override
  public void onReport(Report report) {
    if (report.hasFill()) {
      fills.incrementAndGet();
    }
  }

  @Override
  public void onOutcome(Outcome outcome) {
    returned(outcome.getTag());
    if (outcome.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED) {
      rejected.incrementAndGet();
    }
  }

  @Override
  void drain() {
    stream.flush();
    trades.await(fills.get() / 2);
    if (sent >= 10_000 && rejected.get() * 100 > sent * MOST_REJECTED_PERCENT) {
      throw Failure.failed(rejected + " of " + sent + " requests were rejected");
    }
  }

  @Override
  public void close() {
    stream.close();
    client.close();
    trades.close();
  }
}

package dev.outcry.bench.exchange;

import dev.outcry.bench.book.RequestFlow;
import dev.outcry.cli.Failure;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Request;
import dev.outcry.wire.Topics;
import java.util.List;

/**
 * The whole path through the SDK, for one funded account on eight symbols. It is drained only once
 * every request has its outcome and a plain consumer has read, from the public feed, every trade
 * that was reported.
 */
final class SdkRoundTrip extends StreamRoundTrip {
  /** The flow cancels some orders that have traded. More rejections mean that it is not running. */
  private static final int MOST_REJECTED_PERCENT = 20;

  /** The flow's prices are near a million, and it leaves many thousands of orders resting. */
  private static final long AMPLE = 100_000_000_000_000_000L;

  private final RequestFlow flow = new RequestFlow("BENCH", MarketSetup.SYMBOLS);
  private final TopicCounter trades;

  SdkRoundTrip(Servers servers) {
    super(servers);
    List<Instrument> instruments = MarketSetup.listFunded(client, flow.instruments());
    MarketSetup.deposit(client, List.of(RequestFlow.ACCOUNT), instruments, AMPLE, AMPLE);
    trades = new TopicCounter(servers.kafka(), Topics.TRADES, trade -> {});
  }

  /** Returns the flow, so that another client can continue it. */
  RequestFlow flow() {
    return flow;
  }

  @Override
  Request next(long tag) {
    return flow.next(tag);
  }

  @Override
  void drain() {
    super.drain();
    trades.await(fills.get() / 2);
    if (refusedForMoney.get() > 0) {
      throw Failure.failed(refusedForMoney + " requests were refused for lack of money");
    }
    if (sent() >= 10_000 && rejected.get() * 100 > sent() * MOST_REJECTED_PERCENT) {
      throw Failure.failed(rejected + " of " + sent() + " requests were rejected");
    }
  }

  @Override
  public void close() {
    super.close();
    trades.close();
  }
}

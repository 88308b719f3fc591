package dev.outcry.tests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.RateLimiter;
import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import dev.outcry.tests.cluster.RandomFlow;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** Sends seeded requests of most kinds at a steady rate, in one symbol for each partition. */
final class Load implements OrderListener, AutoCloseable {
  private record Sent(long tag, long atNs) {}

  /** Reports and outcomes. */
  final Transcript heard = new Transcript();

  final List<Market> markets;

  private final List<Request> requests = new ArrayList<>();
  private final Map<String, Queue<Sent>> unanswered = new HashMap<>();
  private final Map<String, Long> answeredSentAtNs = new ConcurrentHashMap<>();
  private final AtomicLong longestWaitNs = new AtomicLong();
  private final CompletableFuture<Void> failed = new CompletableFuture<>();
  private final List<RandomFlow> flows = new ArrayList<>();
  private final Account[] accounts;
  private final RateLimiter pace;
  private final OrderStream stream;
  private final Worker sender;
  private volatile String gateway = "";

  Load(OutcryClient client, List<Market> markets, int requestsPerSecond, long seed) {
    this.markets = markets;
    for (Market market : markets) {
      flows.add(new RandomFlow(market, 31 * seed + flows.size()));
      unanswered.put(market.symbol(), new ConcurrentLinkedQueue<>());
    }
    accounts = new Account[] {client.account("ann"), client.account("bo"), client.account("cy")};
    pace = RateLimiter.create((double) requestsPerSecond / markets.size());
    stream = client.openStream(StreamSettings.defaults(), this);
    sender = Platform.LOCAL.newWorker("load", failed);
    sender.start(
        () -> {
          sendOneEach();
          return Duration.ZERO;
        },
        () -> {});
  }

  /** Lists so many instruments, which the directory gives a partition each. */
  static List<Market> list(OutcryClient client, int count) {
    return IntStream.range(0, count)
        .mapToObj(n -> client.putInstrument(terms("S" + n)).getInstrument().getSymbol())
        .map(client::market)
        .toList();
  }

  static Instrument terms(String symbol) {
    return Instrument.newBuilder().setSymbol(symbol).build();
  }

  private void sendOneEach() {
    pace.acquire();
    for (RandomFlow flow : flows) {
      Request request = flow.next(accounts);
      unanswered.get(request.getSymbol()).add(new Sent(request.getTag(), System.nanoTime()));
      stream.send(request);
      requests.add(request);
    }
  }

  @Override
  public void onReport(Report report) {
    heard.add(report);
  }

  @Override
  public void onOutcome(Outcome outcome) {
    Sent sent = unanswered.get(outcome.getSymbol()).remove();
    assertThat(outcome.getTag()).as("the next outcome's tag").isEqualTo(sent.tag());
    longestWaitNs.accumulateAndGet(System.nanoTime() - sent.atNs(), Math::max);
    answeredSentAtNs.put(outcome.getSymbol(), sent.atNs());
    heard.add(outcome);
  }

  @Override
  public void onConnected(String address) {
    gateway = address;
  }

  @Override
  public void onFailure(OutcryException failure) {
    failed.completeExceptionally(failure);
  }

  /** Returns the address of the gateway that has the stream. */
  String gateway() {
    return gateway;
  }

  /** Waits until every symbol has answered a request that was sent after this call. */
  void awaitTrading() {
    awaitTradingFor(Duration.ZERO);
  }

  /** Waits until every symbol has answered the requests of this much time from now. */
  void awaitTradingFor(Duration time) {
    long untilNs = System.nanoTime() + time.toNanos();
    Exchange.patiently("an outcome in every symbol")
        .failFast(() -> assertThat(failed).isNotDone())
        .until(
            () ->
                answeredSentAtNs.values().stream().filter(atNs -> atNs - untilNs > 0).count()
                    == markets.size());
  }

  /** Returns the longest that a request has waited for its outcome, since the last call. */
  Duration takeLongestWait() {
    return Duration.ofNanos(longestWaitNs.getAndSet(0));
  }

  /** Stops sending, waits for every outcome, and returns all that was sent. */
  List<Request> finish() {
    sender.close();
    stream.flush();
    return requests;
  }

  @Override
  public void close() {
    sender.close();
  }
}

package dev.outcry.tests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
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
import dev.outcry.tests.history.ExpectedHistory;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Sends seeded requests of most kinds at a steady rate, in one symbol for each partition. In funded
 * symbols, accounts that are short of money trade among them, on the same stream.
 */
final class Load implements OrderListener, AutoCloseable {
  static final ImmutableList<String> ACCOUNTS = ImmutableList.of("ann", "bo", "cy");

  private record Sent(Request request, long atNs) {}

  /** Reports, and the outcomes but for refusals for lack of money. */
  final Transcript heard = new Transcript();

  final ExpectedHistory history = new ExpectedHistory();
  final List<Market> markets;

  private final ShortAccountsFlow shortAccounts;
  private final Consumer<Report> reports;
  private final Queue<Request> requests = new ConcurrentLinkedQueue<>();
  private final AtomicInteger refusedForMoney = new AtomicInteger();
  private final Map<String, Queue<Sent>> unanswered = new HashMap<>();
  private final Map<String, Long> answeredSentAtNs = new ConcurrentHashMap<>();
  private final AtomicLong longestWaitNs = new AtomicLong();
  private final CompletableFuture<Void> failed;
  private final List<RandomFlow> flows = new ArrayList<>();
  private final Account[] accounts;
  private final RateLimiter pace;
  private final OrderStream stream;
  private final Worker sender;
  private volatile String gateway = "";

  /** Starts to trade listed instruments. Waits end as soon as anything completes {@code failed}. */
  Load(
      OutcryClient client,
      List<Instrument> instruments,
      int requestsPerSecond,
      long seed,
      Consumer<Report> reports,
      CompletableFuture<Void> failed) {
    this.reports = reports;
    this.failed = failed;
    markets = instruments.stream().map(terms -> client.market(terms.getSymbol())).toList();
    for (Market market : markets) {
      flows.add(new RandomFlow(market, 31 * seed + flows.size()));
      unanswered.put(market.symbol(), new ConcurrentLinkedQueue<>());
    }
    List<Market> funded =
        instruments.stream()
            .filter(terms -> !terms.getQuote().isEmpty())
            .map(terms -> client.market(terms.getSymbol()))
            .toList();
    shortAccounts = new ShortAccountsFlow(client, funded, seed);
    accounts = ACCOUNTS.stream().map(client::account).toArray(Account[]::new);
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

  /** Lists instruments, which the directory gives a partition each. */
  static List<Market> list(OutcryClient client, List<Instrument> instruments) {
    instruments.forEach(client::putInstrument);
    return instruments.stream().map(terms -> client.market(terms.getSymbol())).toList();
  }

  /** Returns the terms of so many instruments without assets. */
  static List<Instrument> plain(int count) {
    return IntStream.range(0, count).mapToObj(n -> terms("S" + n)).toList();
  }

  static Instrument terms(String symbol) {
    return Instrument.newBuilder().setSymbol(symbol).build();
  }

  private void sendOneEach() {
    pace.acquire();
    flows.forEach(flow -> send(flow.next(accounts)));
    shortAccounts.next().ifPresent(this::send);
  }

  private void send(Request request) {
    unanswered.get(request.getSymbol()).add(new Sent(request, System.nanoTime()));
    stream.send(request);
  }

  @Override
  public void onReport(Report report) {
    heard.add(report);
    history.add(report);
    reports.accept(report);
  }

  @Override
  public void onOutcome(Outcome outcome) {
    Sent sent = unanswered.get(outcome.getSymbol()).remove();
    assertThat(outcome.getTag()).as("the next outcome's tag").isEqualTo(sent.request().getTag());
    history.add(sent.request(), outcome);
    shortAccounts.answered(sent.request());
    longestWaitNs.accumulateAndGet(System.nanoTime() - sent.atNs(), Math::max);
    answeredSentAtNs.put(outcome.getSymbol(), sent.atNs());
    if (outcome.getRejectReason() == RejectReason.REJECT_REASON_INSUFFICIENT_FUNDS
        || outcome.getRejectReason() == RejectReason.REJECT_REASON_FUNDS_OUT_OF_REACH) {
      assertThat(new BigDecimal(outcome.getShortfall().getNeeded()))
          .as("the need of %s", outcome)
          .isGreaterThan(new BigDecimal(outcome.getShortfall().getFree()));
      refusedForMoney.incrementAndGet();
    } else {
      requests.add(sent.request());
      heard.add(outcome);
    }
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
        .failFast(
            () -> {
              failed.getNow(null);
            })
        .until(
            () ->
                answeredSentAtNs.values().stream().filter(atNs -> atNs - untilNs > 0).count()
                    == markets.size());
  }

  /** Returns the longest that a request has waited for its outcome, since the last call. */
  Duration takeLongestWait() {
    return Duration.ofNanos(longestWaitNs.getAndSet(0));
  }

  int refusedForMoney() {
    return refusedForMoney.get();
  }

  /**
   * Stops sending, waits for every outcome, and returns each symbol's requests in order, but for
   * those that were refused for lack of money.
   */
  List<Request> finish() {
    sender.close();
    stream.flush();
    return List.copyOf(requests);
  }

  @Override
  public void close() {
    sender.close();
  }
}

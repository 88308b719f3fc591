package dev.outcry.tests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;

/**
 * Sends seeded requests of most kinds at a steady rate, in one symbol for each partition. In funded
 * symbols, accounts that are short of money trade among them, on the same stream.
 */
final class Load implements OrderListener, AutoCloseable {
  static final ImmutableList<String> ACCOUNTS = ImmutableList.of("ann", "bo", "cy");

  /** Above this rate the rest are quotes that never trade, as most are in a real market. */
  private static final int MOST_RANDOM_REQUESTS_PER_SECOND = 2500;

  /** Hears all that the stream does, on its thread. If it throws, the load fails. */
  interface Observer {
    void onReport(Report report);

    default void onOutcome(Request request, Outcome outcome) {}
  }

  /**
   * How a load is sent.
   *
   * @param requestsPerSecond in the funded symbols if there are any, beside which others get a few
   * @param burst about how often requests are sent
   */
  record Settings(int requestsPerSecond, Duration burst, long seed) {}

  /**
   * What a load has done.
   *
   * @param rate the answers a second that count towards {@link Settings#requestsPerSecond}
   */
  record Totals(long requests, long refusedForMoney, long rate) {}

  private record Sent(Request request, long atNs) {}

  private record Symbol(
      SymbolFlow flow, boolean busy, Queue<Sent> unanswered, PauseMeter.Sequence sequence) {}

  private final Map<String, Symbol> symbols = new LinkedHashMap<>();
  private final ShortAccountsFlow shortAccounts;
  private final List<Observer> observers;
  private final PauseMeter meter;
  private final LongAdder answered = new LongAdder();
  private final LongAdder answeredInBusySymbols = new LongAdder();
  private final LongAdder refusedForMoney = new LongAdder();
  private final AtomicInteger connections = new AtomicInteger();
  private final int burstSize;
  private final long randomInBurst;
  private final OrderStream stream;
  private final long startNs;
  private final Pacer pacer;
  private volatile String gateway = "";

  /** Starts to trade listed instruments. */
  Load(
      OutcryClient client,
      List<Instrument> instruments,
      Settings settings,
      List<Observer> observers,
      PauseMeter meter) {
    this.observers = observers;
    this.meter = meter;
    List<Market> funded =
        instruments.stream()
            .filter(terms -> !terms.getQuote().isEmpty())
            .map(terms -> client.market(terms.getSymbol()))
            .toList();
    shortAccounts = new ShortAccountsFlow(client, funded, settings.seed());
    Account[] accounts = ACCOUNTS.stream().map(client::account).toArray(Account[]::new);
    for (Instrument terms : instruments) {
      long seed = 31 * settings.seed() + symbols.size();
      symbols.put(
          terms.getSymbol(),
          new Symbol(
              new SymbolFlow(client.market(terms.getSymbol()), accounts, seed),
              funded.isEmpty() || !terms.getQuote().isEmpty(),
              new ConcurrentLinkedQueue<>(),
              meter.addSequence()));
    }
    int rate = settings.requestsPerSecond();
    double symbolRate = (double) rate / (funded.isEmpty() ? instruments : funded).size();
    burstSize = (int) Math.max(1, Math.round(symbolRate * settings.burst().toMillis() / 1000));
    randomInBurst = Math.max(1, (long) burstSize * MOST_RANDOM_REQUESTS_PER_SECOND / rate);
    stream = client.openStream(StreamSettings.defaults(), this);
    startNs = System.nanoTime();
    pacer = new Pacer(symbolRate / burstSize, this::sendBurst, meter.failed);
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

  static boolean isRefusalForMoney(Outcome outcome) {
    return outcome.getRejectReason() == RejectReason.REJECT_REASON_INSUFFICIENT_FUNDS
        || outcome.getRejectReason() == RejectReason.REJECT_REASON_FUNDS_OUT_OF_REACH;
  }

  private void sendBurst() {
    for (Symbol symbol : symbols.values()) {
      for (int i = 0; i < (symbol.busy ? burstSize : 1); i++) {
        send(i < randomInBurst ? symbol.flow.nextRandom() : symbol.flow.nextQuote());
      }
    }
    shortAccounts.next().ifPresent(this::send);
  }

  private void send(Request request) {
    symbols.get(request.getSymbol()).unanswered.add(new Sent(request, System.nanoTime()));
    stream.send(request);
  }

  @Override
  public void onReport(Report report) {
    observers.forEach(observer -> observer.onReport(report));
  }

  @Override
  public void onOutcome(Outcome outcome) {
    Symbol symbol = symbols.get(outcome.getSymbol());
    Sent sent = symbol.unanswered.remove();
    if (outcome.getTag() != sent.request.getTag()) {
      throw new AssertionError(sent.request + " was answered with " + outcome);
    }
    symbol.sequence.answered(sent.atNs);
    shortAccounts.answered(sent.request);
    answered.increment();
    answeredInBusySymbols.add(symbol.busy ? 1 : 0);
    if (isRefusalForMoney(outcome)) {
      assertThat(new BigDecimal(outcome.getShortfall().getNeeded()))
          .as("the need of %s", outcome)
          .isGreaterThan(new BigDecimal(outcome.getShortfall().getFree()));
      refusedForMoney.increment();
    }
    observers.forEach(observer -> observer.onOutcome(sent.request, outcome));
  }

  @Override
  public void onConnected(String address) {
    gateway = address;
    connections.incrementAndGet();
  }

  @Override
  public void onFailure(OutcryException failure) {
    meter.failed.completeExceptionally(failure);
  }

  /** Returns the address of the gateway that has the stream. */
  String gateway() {
    return gateway;
  }

  /** Returns how often the stream has connected. */
  int connections() {
    return connections.get();
  }

  Totals totals() {
    long rate = Math.round(answeredInBusySymbols.sum() * 1e9 / (System.nanoTime() - startNs));
    return new Totals(answered.sum(), refusedForMoney.sum(), rate);
  }

  /** Stops sending, and waits for every outcome. */
  Totals finish() {
    pacer.finish();
    stream.flush();
    return totals();
  }

  @Override
  public void close() {
    pacer.close();
  }
}

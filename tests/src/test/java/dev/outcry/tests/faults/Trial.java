package dev.outcry.tests.faults;

import static dev.outcry.journal.kafka.JournalSettings.DEFAULT_PARTITIONS;

import dev.outcry.client.HistoryRange;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.tests.cluster.Server;
import dev.outcry.v1.Instrument;
import io.grpc.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Keeps an exchange under load, and checks all that is heard of it, while it comes to harm. */
final class Trial implements AutoCloseable {
  /** The sizes of a trial that has passed, and what the audit printed. */
  record Verdict(Load.Totals load, long trades, Optional<MoneyTrial.Totals> money, String audit) {}

  /** Short enough for timing a pause, since one that starts between bursts is found that late. */
  private static final Duration TIMING_BURST = Duration.ofMillis(10);

  final PauseMeter meter = new PauseMeter();
  final OutcryClient client;
  final Load load;

  private final Exchange exchange;
  private final ReplayCheck replay;
  private final PlainConsumer consumer;
  private final Optional<MoneyTrial> money;

  static Trial withMoney(Exchange exchange, Load.Settings settings, Load.Observer observer) {
    return new Trial(exchange, settings, /* funded= */ true, List.of(observer));
  }

  /** For timing a failover, which waits for money would blur. */
  static Trial withoutMoney(Exchange exchange, int requestsPerSecond) {
    var settings = new Load.Settings(requestsPerSecond, TIMING_BURST, 1);
    return new Trial(exchange, settings, /* funded= */ false, List.of());
  }

  private Trial(
      Exchange exchange, Load.Settings settings, boolean funded, List<Load.Observer> others) {
    this.exchange = exchange;
    client = exchange.connect();
    List<Instrument> instruments =
        funded ? MoneyTrial.instruments() : Load.plain(DEFAULT_PARTITIONS);
    replay = new ReplayCheck(instruments);
    consumer = new PlainConsumer(exchange.kafka(), replay.consumedTrades::hear, meter.failed);
    money = funded ? Optional.of(new MoneyTrial(client, settings, meter.failed)) : Optional.empty();
    Load.list(client, instruments).forEach(this::followTrades);
    List<Load.Observer> observers = new ArrayList<>(others);
    observers.add(replay);
    money.ifPresent(observers::add);
    load = new Load(client, instruments, settings, observers, meter);
    meter.awaitTrading();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback passes the failure on.
  private void followTrades(Market market) {
    market
        .subscribeTrades(replay.streamedTrades::hear)
        .ended()
        .exceptionally(
            failure -> {
              meter.failed.completeExceptionally(failure);
              return null;
            });
  }

  /** Returns the server of a role that a partition's orders pass through. */
  Server serving(Role role, int partition) {
    meter.awaitTrading();
    return role == Role.GATEWAY
        ? exchange.gatewayAt(load.gateway())
        : exchange.inChargeOf(role, partition);
  }

  /** Waits until the history of every partition has all that was done before this call. */
  void awaitRecording() {
    Exchange.patiently("the history")
        .ignoreExceptionsMatching(
            e -> e instanceof OutcryException failure && failure.code() == Status.Code.UNAVAILABLE)
        .untilAsserted(this::askHistory);
  }

  /** Makes a history call that needs every partition. */
  void askHistory() {
    client.history().fills(Load.ACCOUNTS.get(0), "", HistoryRange.ALL.withPageSize(1));
  }

  /** Ends the load, and fails unless every hearer has had exactly what the replay gives. */
  Verdict judge() {
    exchange.awaitWhole();
    meter.awaitTrading();
    Load.Totals sent = load.finish();
    replay.finishOrders(client);
    Exchange.patiently("every trade on the streams and the feed")
        .failFast(meter::assertWell)
        .until(() -> replay.streamedTrades.hasHeardAll() && replay.consumedTrades.hasHeardAll());
    Optional<MoneyTrial.Totals> totals = money.map(MoneyTrial::judge);
    String audit = exchange.audit();
    // Only now, so that a trade too many has had time to arrive.
    meter.assertWell();
    replay.streamedTrades.finish();
    return new Verdict(sent, replay.consumedTrades.finish(), totals, audit);
  }

  @Override
  public void close() {
    load.close();
    money.ifPresent(MoneyTrial::close);
    consumer.close();
    client.close();
  }
}

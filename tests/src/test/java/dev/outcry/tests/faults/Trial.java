package dev.outcry.tests.faults;

import static dev.outcry.journal.kafka.JournalSettings.DEFAULT_PARTITIONS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.HistoryRange;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.matcher.Engine;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.Server;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Harms an exchange under load, and then holds all that was heard against an undisturbed replay.
 *
 * <p>Which orders are short of money depends on races. The replay therefore has no assets, and
 * leaves out the requests that were refused for money, since those must have changed nothing.
 */
final class Trial implements AutoCloseable {
  /** The sizes of a trial that has passed, and what the audit printed. */
  record Verdict(
      int requests,
      int refusedForMoney,
      int trades,
      Optional<MoneyTrial.Totals> money,
      String audit) {}

  final Load load;

  private final Exchange exchange;
  private final OutcryClient client;
  private final PlainConsumer consumer;
  private final Transcript streamedTrades = new Transcript();
  private final List<Instrument> instruments;
  private final Optional<MoneyTrial> money;

  static Trial withMoney(Exchange exchange, int requestsPerSecond, long seed) {
    return new Trial(exchange, requestsPerSecond, seed, /* funded= */ true);
  }

  /** For timing a failover, which waits for money would blur. */
  static Trial withoutMoney(Exchange exchange, int requestsPerSecond, long seed) {
    return new Trial(exchange, requestsPerSecond, seed, /* funded= */ false);
  }

  private Trial(Exchange exchange, int requestsPerSecond, long seed, boolean funded) {
    this.exchange = exchange;
    client = exchange.connect();
    consumer = new PlainConsumer(exchange.kafka());
    CompletableFuture<Void> failed = new CompletableFuture<>();
    money = funded ? Optional.of(new MoneyTrial(client, seed, failed)) : Optional.empty();
    instruments = funded ? MoneyTrial.instruments() : Load.plain(DEFAULT_PARTITIONS);
    Load.list(client, instruments).forEach(market -> market.subscribeTrades(streamedTrades::add));
    Consumer<Report> reports = report -> money.ifPresent(trial -> trial.onReport(report));
    load = new Load(client, instruments, requestsPerSecond, seed, reports, failed);
    load.awaitTrading();
  }

  /**
   * Returns the server of a role that a partition's orders pass through, once all of it is well.
   */
  Server serving(Role role, int partition) {
    exchange.awaitWhole(role);
    load.awaitTrading();
    return role == Role.GATEWAY
        ? exchange.gatewayAt(load.gateway())
        : exchange.inChargeOf(role, partition);
  }

  /** Kills a server, and starts it again once the others trade without it. */
  void kill(Server server) {
    server.kill();
    awaitWorkWithout(server);
    server.restart();
  }

  /** Freezes a server, and wakes it once the others trade without it. */
  void freeze(Server server) {
    server.pause();
    awaitWorkWithout(server);
    server.resume();
  }

  /** Stops a server as an operator would, and starts it again. */
  void stop(Server server) {
    Run run = server.stop();
    assertThat(run.status()).as("exit status, after: %s", run.err()).isZero();
    awaitWorkWithout(server);
    server.restart();
  }

  private void awaitWorkWithout(Server server) {
    load.awaitTrading();
    if (exchange.keepsHistory() && exchange.all(Role.RECORDER).contains(server)) {
      awaitRecording();
    }
  }

  /** Waits until the history of every partition has all that was done before this call. */
  void awaitRecording() {
    Exchange.patiently("the history")
        .ignoreExceptionsMatching(
            e -> e instanceof OutcryException failure && failure.code() == Status.Code.UNAVAILABLE)
        .pollDelay(Duration.ZERO)
        .untilAsserted(this::askHistory);
  }

  /** Makes a history call that needs every partition. */
  void askHistory() {
    client.history().fills(Load.ACCOUNTS.get(0), "", HistoryRange.ALL.withPageSize(1));
  }

  /** Kills every server of a role, so that nothing but Kafka's files is left to go on from. */
  void killAll(Role role) {
    exchange.awaitWhole(role);
    exchange.all(role).forEach(Server::kill);
    exchange.all(role).forEach(Server::restart);
    load.awaitTrading();
  }

  /** Ends the load, and fails unless every hearer has had exactly what the replay gives. */
  Verdict judge() {
    exchange.awaitWhole();
    load.awaitTrading();
    List<Request> requests = load.finish();
    Transcript orders = new Transcript();
    Transcript trades = new Transcript();
    Engine replay =
        new Engine(
            events -> {
              events.getReportsList().forEach(orders::add);
              events.getAnswersList().forEach(a -> a.getOutcomesList().forEach(orders::add));
              events.getMarketsList().forEach(m -> m.getTradesList().forEach(trades::add));
            });
    instruments.forEach(
        terms -> replay.putInstrument(terms.toBuilder().clearBase().clearQuote().build()));
    requests.forEach(request -> replay.submit(List.of(request)));
    for (Market market : load.markets) {
      replay.forEachRestingOrder(market.symbol(), orders::add);
      client.forEachRestingOrder(market.symbol(), load.heard::add);
    }

    load.heard.assertSameAs(orders, "the order stream");
    awaitAll(streamedTrades, trades, "the trade streams");
    awaitAll(consumer.trades, trades, "the plain consumer");
    Optional<MoneyTrial.Totals> totals = money.map(MoneyTrial::judge);
    if (exchange.keepsHistory()) {
      awaitRecording();
      load.history.assertRecorded(client);
    }
    Run audit = Run.outcry("audit", "--kafka", exchange.kafka());
    assertThat(audit.status()).as("the audit:%n%s%s", audit.out(), audit.err()).isZero();
    int refused = load.refusedForMoney();
    return new Verdict(requests.size() + refused, refused, trades.size(), totals, audit.out());
  }

  private void awaitAll(Transcript heard, Transcript expected, String hearer) {
    Exchange.patiently("every trade at " + hearer)
        .failFast(consumer::assertWell)
        .until(heard::size, size -> size >= expected.size());
    consumer.assertWell();
    heard.assertSameAs(expected, hearer);
  }

  @Override
  public void close() {
    load.close();
    money.ifPresent(MoneyTrial::close);
    consumer.close();
    client.close();
  }
}

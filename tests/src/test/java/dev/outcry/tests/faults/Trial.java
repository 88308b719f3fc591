package dev.outcry.tests.faults;

import static dev.outcry.journal.kafka.JournalSettings.DEFAULT_PARTITIONS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.matcher.Engine;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.Server;
import dev.outcry.v1.Request;
import java.util.List;

/**
 * Harms an exchange under load, and then holds all that was heard against an undisturbed replay.
 */
final class Trial implements AutoCloseable {
  /** The sizes of a trial that has passed, and what the audit printed. */
  record Verdict(int requests, int trades, String audit) {}

  final Load load;

  private final Exchange exchange;
  private final OutcryClient client;
  private final PlainConsumer consumer;
  private final Transcript streamedTrades = new Transcript();

  Trial(Exchange exchange, int requestsPerSecond, long seed) {
    this.exchange = exchange;
    client = exchange.connect();
    consumer = new PlainConsumer(exchange.kafka());
    List<Market> markets = Load.list(client, DEFAULT_PARTITIONS);
    markets.forEach(market -> market.subscribeTrades(streamedTrades::add));
    load = new Load(client, markets, requestsPerSecond, seed);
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
    load.awaitTrading();
    server.restart();
  }

  /** Freezes a server, and wakes it once the others trade without it. */
  void freeze(Server server) {
    server.pause();
    load.awaitTrading();
    server.resume();
  }

  /** Stops a server as an operator would, and starts it again. */
  void stop(Server server) {
    Run run = server.stop();
    assertThat(run.status()).as("exit status, after: %s", run.err()).isZero();
    load.awaitTrading();
    server.restart();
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
    load.markets.forEach(market -> replay.putInstrument(Load.terms(market.symbol())));
    requests.forEach(request -> replay.submit(List.of(request)));
    for (Market market : load.markets) {
      replay.forEachRestingOrder(market.symbol(), orders::add);
      client.forEachRestingOrder(market.symbol(), load.heard::add);
    }

    load.heard.assertSameAs(orders, "the order stream");
    awaitAll(streamedTrades, trades, "the trade streams");
    awaitAll(consumer.trades, trades, "the plain consumer");
    Run audit = Run.outcry("audit", "--kafka", exchange.kafka());
    assertThat(audit.status()).as("the audit:%n%s%s", audit.out(), audit.err()).isZero();
    return new Verdict(requests.size(), trades.size(), audit.out());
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
    consumer.close();
    client.close();
  }
}

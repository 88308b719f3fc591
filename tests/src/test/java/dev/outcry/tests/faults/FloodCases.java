package dev.outcry.tests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.journal.Topic;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.Server;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The cases that need a high rate or a large book. A replay in the client would take the CPU that
 * the servers need, so they check that no request is rejected, the books' sizes, and the audit.
 */
final class FloodCases {
  private static final Duration STANDBY = Duration.ofMillis(250);
  private static final Duration RESTART = Duration.ofSeconds(10);
  private static final double IDLE_SHARE = 0.1;
  private static final Duration WATCH = Duration.ofSeconds(5);
  private static final int SLOW_RATE = 10_000;

  private final Exchange exchange;
  private final Targets targets;
  private final PauseMeter meter = new PauseMeter();
  private final FailoverDrill.Sizes sizes;

  FloodCases(Exchange exchange, FailoverDrill.Sizes sizes, Targets targets) {
    this.exchange = exchange;
    this.sizes = sizes;
    this.targets = targets;
  }

  /** Both gateways feed one book, which is the first listed, and so is on partition 0. */
  void killMatcher() {
    List<Server> gateways = exchange.all(Role.GATEWAY);
    try (OutcryClient first = exchange.connect(gateways.subList(0, 1));
        OutcryClient second = exchange.connect(gateways.subList(1, 2))) {
      List<Market> book = Load.list(first, Load.plain(1));
      List<Flood> floods =
          List.of(new Flood(first, "first", book, meter), new Flood(second, "second", book, meter));
      floods.get(0).rest(sizes.orders());
      floods.forEach(flood -> flood.churnAt(sizes.rate() / 2));
      meter.awaitTradingFor(sizes.warmUp());
      var timer = new FaultTimer(meter, exchange::awaitWhole, Endpoints.PATIENCE, WATCH);
      for (int round = 0; round < sizes.rounds(); round++) {
        Server owner = exchange.inChargeOf(Role.MATCHER, 0);
        long rate = watch(floods, WATCH);
        String name = "%,d resting, %,d a second".formatted(sizes.orders(), rate);
        targets.add(name + ", no fault", meter.takePause());
        var result = timer.time(ProcessFaults.kill(Role.MATCHER), owner, 0, WATCH);
        targets.add(name + ", matcher: kill -9", result.pause(), STANDBY);
        targets.add(name + ", while it restarts", result.pauseAtHeal());
        meter.awaitTradingFor(sizes.warmUp().dividedBy(2));
      }
      floods.forEach(Flood::finish);
      assertResting(first, book.get(0));
      exchange.audit();
    }
  }

  /** Another partition has a light load of its own, so only the large book is saved. */
  void snapshots() {
    try (OutcryClient client = exchange.connect()) {
      List<Market> books = Load.list(client, Load.plain(2));
      var otherMeter = new PauseMeter();
      var large = new Flood(client, "first", books.subList(0, 1), meter);
      var other = new Flood(client, "second", books.subList(1, 2), otherMeter);
      large.rest(sizes.orders());
      large.churnAt(sizes.rate());
      other.churnAt(sizes.rate() / 30);
      meter.awaitTradingFor(sizes.warmUp());
      for (int round = 0; round < sizes.rounds(); round++) {
        long chunks = exchange.countRecords(Topic.SNAPSHOTS);
        long deadlineNs = System.nanoTime() + 3 * Endpoints.PATIENCE.toNanos();
        otherMeter.takePause();
        meter.takePause();
        List<Duration> seconds = new ArrayList<>();
        for (int secondsAfter = 0; secondsAfter < WATCH.toSeconds(); ) {
          assertThat(deadlineNs - System.nanoTime()).as("time left for a snapshot").isPositive();
          meter.awaitTradingFor(Duration.ofSeconds(1));
          seconds.add(meter.takePause());
          secondsAfter += exchange.countRecords(Topic.SNAPSHOTS) > chunks ? 1 : 0;
        }
        Collections.sort(seconds);
        String name = "%,d resting, one matcher".formatted(sizes.orders());
        targets.add(name + ", in the median second", seconds.get(seconds.size() / 2));
        targets.add(name + ", through a snapshot", seconds.get(seconds.size() - 1), STANDBY);
        targets.add(name + ", in another partition meanwhile", otherMeter.takePause(), STANDBY);
      }
      large.finish();
      other.finish();
      assertResting(client, books.get(0));
      exchange.audit();
    }
  }

  void idleGateway() {
    Server busy = exchange.all(Role.GATEWAY).get(0);
    Server idle = exchange.peerOf(Role.GATEWAY, busy);
    try (OutcryClient client = exchange.connect(List.of(busy))) {
      var flood = new Flood(client, "first", Load.list(client, Load.plain(8)), meter);
      for (int wanted : List.of(sizes.rate(), SLOW_RATE)) {
        flood.churnEvenlyAt(wanted);
        meter.awaitTradingFor(sizes.warmUp());
        Duration busyBefore = busy.cpuTime();
        Duration idleBefore = idle.cpuTime();
        long rate = watch(List.of(flood), WATCH.multipliedBy(4));
        long busyMs = busy.cpuTime().minus(busyBefore).toMillis();
        long idleMs = idle.cpuTime().minus(idleBefore).toMillis();
        targets.add(
            "an idle gateway's CPU over a busy one's, at %,d a second (%,d ms, %,d ms)"
                .formatted(rate, idleMs, busyMs),
            (double) idleMs / busyMs,
            IDLE_SHARE);
        flood.finish();
      }
    }
  }

  /** The log ends just short of its second snapshot, which is the most that a restart replays. */
  void restart(long snapshotInterval) {
    try (OutcryClient client = exchange.connect()) {
      List<Market> book = Load.list(client, Load.plain(1));
      var flood = new Flood(client, "first", book, meter);
      flood.rest(sizes.orders());
      while (flood.answered() < snapshotInterval * 19 / 10) {
        flood.churn();
      }
      flood.finish();
      List<Server> nodes = Role.NODES.stream().flatMap(r -> exchange.all(r).stream()).toList();
      nodes.forEach(Server::kill);
      long startNs = System.nanoTime();
      nodes.forEach(Server::restart);
      flood.churn();
      flood.finish();
      Duration wait = Duration.ofNanos(System.nanoTime() - startNs);
      assertResting(client, book.get(0));
      targets.add("%,d resting, restart of every role".formatted(sizes.orders()), wait, RESTART);
    }
  }

  /** Starts a new measure of the pause, trades for a time, and returns the answers a second. */
  private long watch(List<Flood> floods, Duration time) {
    meter.takePause();
    long before = floods.stream().mapToLong(Flood::answered).sum();
    long startNs = System.nanoTime();
    meter.awaitTradingFor(time);
    long answered = floods.stream().mapToLong(Flood::answered).sum() - before;
    return Math.round(answered * 1e9 / (System.nanoTime() - startNs));
  }

  private void assertResting(OutcryClient client, Market market) {
    AtomicLong resting = new AtomicLong();
    client.forEachRestingOrder(market.symbol(), order -> resting.incrementAndGet());
    assertThat(resting).as("resting orders").hasValue(sizes.orders());
  }
}

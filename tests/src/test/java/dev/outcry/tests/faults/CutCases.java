package dev.outcry.tests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.LocalBook;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.StreamSettings;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.Network;
import dev.outcry.tests.cluster.Server;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * The cuts that leave a node running but useless, and the signs that each must give. A case fails
 * if a sign never shows, or if trading does not go on during the cut. How soon is the caller's to
 * judge.
 */
final class CutCases {
  /** Hears how long something took, and how long it should take at most. */
  interface Stopwatch {
    void add(String name, Duration time, Duration target);
  }

  private static final Duration NOTICE = Duration.ofSeconds(3);
  private static final Duration LEASE = Duration.ofSeconds(2);
  private static final int PARTITION = 0;
  private static final Sign NOT_READY =
      new Sign("it is not ready", NOTICE, node -> !node.isReady());

  private record Sign(String name, Duration target, Predicate<Server> shows) {}

  private final Exchange exchange;
  private final Trial trial;
  private final NetworkFaults faults;
  private final FaultTimer timer;
  private final Duration hold;
  private final Stopwatch stopwatch;

  /** Each cut is held for so long after its last sign, and its heal is watched for as long. */
  CutCases(Exchange exchange, Network network, Trial trial, Duration hold, Stopwatch stopwatch) {
    this.exchange = exchange;
    this.trial = trial;
    this.hold = hold;
    this.stopwatch = stopwatch;
    faults = new NetworkFaults(exchange, network);
    timer = new FaultTimer(trial.meter, exchange::awaitWhole, Endpoints.PATIENCE, hold);
  }

  /** A second client knows only that gateway, and has a book and an order on a lease there. */
  void gatewayFromKafka() {
    Server gateway = trial.serving(Role.GATEWAY, PARTITION);
    try (OutcryClient stuck = exchange.connect(List.of(gateway));
        OutcryClient free = exchange.connect(List.of(exchange.peerOf(Role.GATEWAY, gateway)))) {
      stuck.putInstrument(Load.terms("LEASED"));
      stuck
          .openStream(
              StreamSettings.defaults().withCancelOnDisconnect(LEASE), new OrderListener() {})
          .submit(stuck.market("LEASED").sell("1").limit("10").toRequest("leased"))
          .join();
      LocalBook book = stuck.market("S0").subscribeBook();
      Exchange.patiently("a live book").until(book::isCurrent);
      assertThat(free.account("leased").openOrders("LEASED")).hasSize(1);
      run(
          faults.cutFromKafka(Role.GATEWAY),
          NOT_READY,
          new Sign(
              "its clients have moved",
              NOTICE,
              cut -> !exchange.gatewayAt(trial.load.gateway()).equals(cut)),
          new Sign("its book is not live", NOTICE, cut -> !book.isCurrent()),
          new Sign(
              "an order on a 2 s lease is cancelled",
              NOTICE.plus(LEASE),
              cut -> free.account("leased").openOrders("LEASED").isEmpty()));
      Exchange.patiently("a live book again").until(book::isCurrent);
    }
  }

  void gatewaysFromSequencer() {
    run(faults.cutFromGateways(Role.SEQUENCER), replaced(Role.SEQUENCER));
  }

  /** Takes a sequencer or a matcher. */
  void ownerFromKafka(Role role) {
    run(
        faults.cutFromKafka(role),
        NOT_READY,
        replaced(role),
        new Sign("it says it owns none", NOTICE, cut -> cut.metric("outcry_partition_owner") == 0));
  }

  /** Events then come from the other matcher, or else from Kafka. */
  void gatewaysFromMatchers() {
    run(faults.cutFromGateways(Role.MATCHER));
    run(faults.allMatchersFromGateways());
  }

  private Sign replaced(Role role) {
    return new Sign(
        "another owns its partition",
        NOTICE,
        cut -> !exchange.inChargeOf(role, PARTITION).equals(cut));
  }

  private void run(Fault cut, Sign... signs) {
    Server victim = trial.serving(cut.role(), PARTITION);
    for (Sign sign : signs) {
      Exchange.patiently("before the cut, no sign that " + sign.name)
          .until(() -> !sign.shows.test(victim));
    }
    FaultTimer.Result result =
        timer.time(cut.andThen(node -> await(cut, node, signs)), victim, PARTITION, hold);
    assertThat(result.stalled()).as("%s: trading waited for the heal", cut.name()).isFalse();
    stopwatch.add(cut.name(), result.pause(), NOTICE);
    stopwatch.add(cut.name() + ", at the heal", result.pauseAtHeal(), FailoverDrill.HANDOVER);
  }

  private void await(Fault cut, Server victim, Sign... signs) {
    long cutNs = System.nanoTime();
    List<Sign> unseen = new ArrayList<>(List.of(signs));
    Exchange.patiently(cut.name())
        .failFast(trial.meter::assertWell)
        .untilAsserted(
            () -> {
              for (Sign sign : List.copyOf(unseen)) {
                if (sign.shows.test(victim)) {
                  Duration time = Duration.ofNanos(System.nanoTime() - cutNs);
                  stopwatch.add(cut.name() + ", time until " + sign.name, time, sign.target);
                  unseen.remove(sign);
                }
              }
              assertThat(unseen).extracting(Sign::name).as("the signs yet to show").isEmpty();
            });
  }
}

package dev.outcry.tests.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulationTest {
  private static final long FIRST_SEED = Long.getLong("simulation.seed", 1);
  private static final int SEEDS = Integer.getInteger("simulation.seeds", 100);

  /** Fewer seeds than this may well miss a kind of fault. */
  private static final int SEEDS_FOR_EVERY_FAULT = 100;

  private static final int SEEDS_TO_CATCH_A_MUTANT = 1000;

  @Test
  void keepsEveryPromiseThroughEveryKindOfFault() {
    Set<Fault> unseen = EnumSet.allOf(Fault.class);
    for (long seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      unseen.removeAll(Simulation.run(seed).faults().keySet());
    }
    if (SEEDS >= SEEDS_FOR_EVERY_FAULT) {
      // The rarest faults come in one seed of thirty, so they may need a few more.
      for (int extra = 0; extra < 2 * SEEDS_FOR_EVERY_FAULT && !unseen.isEmpty(); extra++) {
        unseen.removeAll(Simulation.run(FIRST_SEED + SEEDS + extra).faults().keySet());
      }
      assertThat(unseen).as("faults that never occur").isEmpty();
    }
  }

  @Test
  void seedDecidesEveryRecordAndItsTime() {
    List<Simulation.Trace> traces = LongStream.rangeClosed(1, 4).mapToObj(Simulation::run).toList();

    assertThat(LongStream.rangeClosed(1, 4).mapToObj(Simulation::run))
        .containsExactlyElementsOf(traces)
        .doesNotHaveDuplicates();
  }

  @Test
  void catchesRemovedEpochCheck(@TempDir Path scratch) throws Exception {
    assertCaught(
        new Mutant(
            scratch,
            "journal",
            "dev.outcry.journal.log.LogFollower",
            "!isOfLatestEpoch(header) || ",
            ""),
        "differs from the replay");
  }

  @Test
  void catchesRemovedResendCheck(@TempDir Path scratch) throws Exception {
    assertCaught(
        new Mutant(
            scratch,
            "matcher",
            "dev.outcry.matcher.partition.CommandDispatcher",
            "deduplication.nextNumber(stream, command.getSymbol())",
            "command.getNumber()"),
        "a request ran twice or out of turn");
  }

  @Test
  void catchesRecoveryThatReadsTheEndsInTheWrongOrder(@TempDir Path scratch) throws Exception {
    assertCaught(
        new Mutant(
            scratch,
            "matcher",
            "dev.outcry.matcher.node.Recovery",
            """
                EventPosition events = StoredPositions.eventsEnd(scanner, partition);
                return new Ends(events, scanner.end(Topic.COMMANDS.partition(partition)));
            """,
            """
                long logEnd = scanner.end(Topic.COMMANDS.partition(partition));
                return new Ends(StoredPositions.eventsEnd(scanner, partition), logEnd);
            """),
        "a matcher stopped a sound partition");
  }

  @Test
  void catchesAFeedPublisherThatDoesNotAskAgainAfterAFailure(@TempDir Path scratch)
      throws Exception {
    assertCaught(
        new Mutant(
            scratch,
            "matcher",
            "dev.outcry.matcher.node.FeedPublisher",
            "confirmOwnership.run();",
            ""),
        "never finish: [feeds of partition");
  }

  @Test
  void catchesAGatewayThatLeavesOthersMovesUnfinished(@TempDir Path scratch) throws Exception {
    assertCaught(
        new Mutant(
            scratch,
            "gateway",
            "dev.outcry.gateway.money.MoveCarrier",
            "(awaitingSweep.isEmpty() && nowNs < sweepAtNs)",
            "awaitingSweep.isEmpty()"),
        "never finish: [moves]",
        585);
  }

  @Test
  void catchesACreditThatIsBookedAgainWhenRepeated(@TempDir Path scratch) throws Exception {
    assertCaught(
        new Mutant(
            scratch,
            "matcher",
            "dev.outcry.matcher.ledger.MoveExecutor",
            "if (ahead != 1) {",
            """
            if (ahead != 1) {
              asset.obtain(move.getAccount()).moveOut(LogAmounts.decode(move.getAmount()).negate());
            """),
        "money was made or lost");
  }

  @Test
  void catchesARecorderThatRecordsWhatItReplaysToReachItsPosition(@TempDir Path scratch)
      throws Exception {
    assertCaught(
        new Mutant(
            scratch,
            "recorder",
            "dev.outcry.recorder.PartitionRecording",
            """
                } else {
                  listenOnceThere();
            """,
            """
                } else {
                  state.listen(rows);
            """),
        "the history differs");
  }

  @Test
  void catchesANewAccountsEventsThatOvertakeItsFilter(@TempDir Path scratch) throws Exception {
    assertCaught(
        new Mutant(
            scratch,
            "gateway",
            "dev.outcry.gateway.delivery.Interests",
            "return !toldEverything",
            "return false && !toldEverything"),
        "have a gap or a repeat",
        375);
  }

  @Test
  void catchesAGatewayThatStaysWithASilentMatcher(@TempDir Path scratch) throws Exception {
    assertCaught(
        new Mutant(
            scratch,
            "gateway",
            "dev.outcry.gateway.events.PartitionSource",
            "if (peer != null && (own == null || isLate(peer, own, nowNs))) {",
            "if (peer != null && !peer.isOpen()) {"),
        "trading paused");
  }

  private static void assertCaught(Mutant mutant, String breach) throws Exception {
    assertCaught(mutant, breach, 1);
  }

  /**
   * Some seed must fail, in the same way each time, though it passes with the check in place.
   *
   * @param firstSeed near one that fails, to shorten the search for a fault that few seeds show
   */
  private static void assertCaught(Mutant mutant, String breach, long firstSeed) throws Exception {
    for (long seed = firstSeed; seed < firstSeed + SEEDS_TO_CATCH_A_MUTANT; seed++) {
      Optional<String> failure = mutant.failureOf(seed);
      if (failure.filter(message -> message.contains(breach)).isPresent()) {
        assertThat(mutant.failureOf(seed)).isEqualTo(failure);
        Simulation.run(seed);
        return;
      }
    }
    throw new AssertionError("no seed found that " + breach);
  }
}

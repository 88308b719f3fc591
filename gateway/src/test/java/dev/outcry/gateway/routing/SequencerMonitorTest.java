package dev.outcry.gateway.routing;

import static dev.outcry.log.v1.Fitness.FITNESS_DOUBTFUL;
import static dev.outcry.log.v1.Fitness.FITNESS_FIT;
import static dev.outcry.log.v1.Fitness.FITNESS_LEAVING;
import static dev.outcry.log.v1.Fitness.FITNESS_UNABLE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.Epoch;
import dev.outcry.log.v1.LeaderState;
import dev.outcry.log.v1.LinkRequest;
import dev.outcry.log.v1.LinkResponse;
import dev.outcry.log.v1.Ping;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** One partition, which "a" leads in epoch 5, and two standbys. */
class SequencerMonitorTest {
  private final Remote a = new Remote("a");
  private final Remote b = new Remote("b");
  private final Remote c = new Remote("c");
  private final Map<String, Remote> remotes = Map.of("a", a, "b", b, "c", c);
  private final Queue<Runnable> answers = new ArrayDeque<>();
  private final Set<String> asked = new LinkedHashSet<>();
  private long nowMs;
  private boolean trading = true;
  private int pings;
  private String fault = "";
  private final SequencerMonitor monitor =
      new SequencerMonitor(
          new Machine(),
          Duration.ofMillis(100),
          text -> fault = text,
          (address, listener) -> Objects.requireNonNull(remotes.get(address)).connect(listener));

  SequencerMonitorTest() {
    a.state.setLeading(true);
    monitor.epochBegan(0, epoch(5, "a"));
    remotes.values().forEach(Remote::report);
    pass(1000);
  }

  @Test
  void asksTheFittestStandbyAtOnceWhenTheLeadersLinkBreaks() {
    b.state.setFitness(FITNESS_DOUBTFUL);
    pass(200);
    assertThat(asked).isEmpty();

    a.silent = true;
    a.listener().broke("reset");
    pass(10);
    assertThat(asked).containsExactly("c for 5");
  }

  @Test
  void asksAfterThreeUnansweredPings() {
    a.silent = true;
    pass(290);
    assertThat(asked).isEmpty();
    pass(120);
    assertThat(asked).containsExactly("b for 5");
  }

  @Test
  void itsOwnPauseIsNotTheLeadersSilence() {
    a.silent = true;
    pass(100);
    nowMs += 60_000;
    a.silent = false;
    pass(1000);
    assertThat(asked).isEmpty();
  }

  @Test
  void replacesALeaderThatIsLeavingOrStuckOnlyWithABetterOne() {
    remotes.values().forEach(remote -> remote.state.setFitness(FITNESS_UNABLE));
    a.state.setFitness(FITNESS_LEAVING);
    b.state.setFitness(FITNESS_LEAVING);
    pass(500);
    assertThat(asked).isEmpty();

    a.state.setFitness(FITNESS_UNABLE);
    pass(200);
    assertThat(asked).containsExactly("b for 5");
  }

  @Test
  void waitsForAClaimThatIsOnItsWayUntilItIsStuck() {
    a.silent = true;
    b.state.setClaiming(true);
    pass(1000);
    assertThat(asked).isEmpty();

    b.state.setFitness(FITNESS_UNABLE);
    pass(200);
    assertThat(asked).containsExactly("c for 5");
  }

  @Test
  void judgesANewLeaderOnlyByWhatItSaysAfterItsClaim() {
    b.state.setEpoch(epoch(9, "b")).setLeading(true);
    monitor.epochBegan(0, epoch(9, "b"));
    pass(1000);
    assertThat(asked).isEmpty();
  }

  @Test
  void replacesALateClaimThatItsWriterHasGivenUp() {
    c.state.setFitness(FITNESS_DOUBTFUL);
    monitor.epochBegan(0, epoch(9, "c"));
    pass(30);
    assertThat(asked).containsExactly("a for 9");
  }

  @Test
  void leavesAReleasedLeaderAloneUntilItsLinkBreaks() {
    a.silent = true;
    a.listener().ignoresPings();
    pass(5000);
    assertThat(asked).isEmpty();

    a.listener().broke("reset");
    pass(10);
    assertThat(asked).containsExactly("b for 5");
  }

  @Test
  void reportsAFaultOnlyWhileALeaderThatItCannotReachIsAlive() {
    remotes.values().forEach(remote -> remote.silent = true);
    pass(2000);
    assertThat(asked).isEmpty();
    assertThat(fault).isEmpty();

    a.report();
    pass(1000);
    assertThat(fault).isEqualTo("it cannot reach the sequencer at a");

    a.silent = false;
    pass(1000);
    assertThat(fault).isEmpty();
  }

  @Test
  void pingsATenthAsOftenWhileItHasNoCommands() {
    pings = 0;
    pass(3000);
    assertThat(pings).isEqualTo(30 * remotes.size());

    trading = false;
    pass(2000);
    pings = 0;
    pass(3000);
    assertThat(pings).isEqualTo(3 * remotes.size());
  }

  private void pass(long ms) {
    for (long endMs = nowMs + ms; nowMs < endMs; nowMs += 10) {
      while (!answers.isEmpty()) {
        answers.remove().run();
      }
      if (trading) {
        monitor.send("a", AppendRequest.getDefaultInstance());
      }
      monitor.step();
    }
  }

  private static Epoch epoch(long number, String address) {
    return Epoch.newBuilder().setNumber(number).setAddress(address).build();
  }

  /** A sequencer that says what it is told to, and notes what it is asked for. */
  private final class Remote implements SequencerTransport.Connection {
    final LeaderState.Builder state =
        LeaderState.newBuilder().setEpoch(epoch(5, "a")).setFitness(FITNESS_FIT);
    boolean silent;
    private final String address;
    private SequencerTransport.@Nullable Listener listener;

    Remote(String address) {
      this.address = address;
    }

    Remote connect(SequencerTransport.Listener gateway) {
      listener = gateway;
      return this;
    }

    SequencerTransport.Listener listener() {
      return Objects.requireNonNull(listener);
    }

    void report() {
      monitor.nodeSeen(
          NodeStatus.newBuilder()
              .setRole(NodeRole.NODE_ROLE_SEQUENCER)
              .setAddress(address)
              .build());
    }

    @Override
    public void send(LinkRequest request) {
      if (!silent && request.hasPing()) {
        pings++;
        Ping ping = request.getPing();
        ping.getClaimsList().forEach(claim -> asked.add(address + " for " + claim.getEpoch()));
        var answer = LinkResponse.newBuilder().setPing(ping.getNumber()).addPartitions(state);
        answers.add(() -> listener().answered(answer.build()));
      }
    }

    @Override
    public void close() {}
  }

  private final class Machine implements Platform {
    @Override
    public long wallClockNs() {
      return monotonicNs();
    }

    @Override
    public long monotonicNs() {
      return nowMs * 1_000_000;
    }

    @Override
    public long nonce() {
      return 0;
    }

    @Override
    public void sleep(Duration time) {
      nowMs += time.toMillis();
    }

    @Override
    public String processName() {
      return "gateway";
    }

    @Override
    public Worker newWorker(String name, CompletableFuture<Void> node) {
      throw new AssertionError("the monitor has no thread of its own");
    }
  }
}

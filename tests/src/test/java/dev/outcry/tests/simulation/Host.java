package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.status.ClusterWatch;
import dev.outcry.runtime.Node;
import dev.outcry.v1.NodeRole;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A machine that runs one node. The node can be cut off, be drained or freeze. It can crash or be
 * stopped, and is then restarted.
 */
final class Host<N extends Node> {
  final NodeRole role;
  private final World world;
  private final SimulatedKafka kafka;
  private final Fault crash;
  private final Fault freeze;
  private final Function<SimulatedJournal, N> launcher;
  private @Nullable SimulatedJournal journal;
  private @Nullable SimulatedProcess process;
  private @Nullable N node;
  private long restartAtMs;
  private boolean stopping;

  Host(World world, SimulatedKafka kafka, NodeRole role, Function<SimulatedJournal, N> launcher) {
    this.world = world;
    this.kafka = kafka;
    this.role = role;
    crash = Fault.valueOf(role.name().replace("NODE_ROLE_", "") + "_CRASH");
    freeze = Fault.valueOf(role.name().replace("NODE_ROLE_", "") + "_FREEZE");
    this.launcher = launcher;
    world.hosts.add(this);
    world.addActor(this::step);
  }

  /** It can be entered again while one of the node's threads is blocked. */
  private void step() {
    SimulatedProcess current = process;
    try {
      if (current == null && world.nowMs() >= restartAtMs) {
        start();
      } else if (current != null && current.isRunning()) {
        harm(current);
        current.step();
      }
    } catch (SimulatedProcess.Killed e) {
      // It crashed while it was starting or stopping.
    }
    node().ifPresent(running -> running.stopped().getNow(null));
  }

  private void start() {
    process = new SimulatedProcess(world);
    journal = new SimulatedJournal(world, kafka, process);
    try {
      node = launcher.apply(journal);
    } catch (JournalException e) {
      check(e.getCause() instanceof TimeoutException, "a node cannot start", e);
      crash();
    }
  }

  private void harm(SimulatedProcess current) {
    if (world.strikes(crash, 0.002)) {
      crash();
    } else if (world.strikes(freeze, 0.003)) {
      current.freeze(world.between(100, 3000));
    } else if (node != null && !stopping && world.strikes(Fault.CLEAN_STOP, 0.0005)) {
      stopping = true;
      node.close();
      crash();
    } else if (world.strikes(Fault.CUT_FROM_KAFKA, 0.0005)) {
      current.cutFromKafka(world.between(100, 3000));
    } else if (world.strikes(Fault.CUT_FROM_ONE_BROKER, 0.0005)) {
      current.cutFromBroker(world.random.nextInt(World.PARTITIONS), world.between(100, 3000));
    } else if (world.strikes(Fault.CUT_FROM_NODES, 0.001)) {
      cutFrom(
          world.hosts.stream().filter(other -> world.chance(0.5)).toList(),
          world.between(100, 3000));
    } else if (world.strikes(Fault.SLOW_LINKS, 0.0005)) {
      current.slowLinks(world.between(20, 500), world.between(100, 3000));
    } else if (world.strikes(Fault.DRAIN, 0.0003)) {
      drain(world.between(100, 3000));
    } else if (role == NodeRole.NODE_ROLE_SEQUENCER
        && world.strikes(Fault.CLOCK_FAR_AHEAD, 0.001)) {
      current.advanceClock(world.between(100, 3000));
    }
  }

  /** Cuts it from these hosts, in one direction or both. */
  void cutFrom(List<? extends Host<?>> others, int ms) {
    int directions = world.between(1, 3);
    for (Host<?> other : others) {
      if (other.process != null && directions != 1) {
        process().cutFrom(other.process, ms);
      }
      if (other.process != null && directions != 2) {
        other.process.cutFrom(process(), ms);
      }
    }
  }

  void drain(int ms) {
    String name = process().processName();
    kafka.append(ClusterWatch.drainRecord(role, name, true));
    world.after(ms, () -> kafka.append(ClusterWatch.drainRecord(role, name, false)));
  }

  /** Crashes it, and keeps it down for this long. */
  void crashFor(int ms) {
    crash();
    restartAtMs = world.nowMs() + ms;
  }

  SimulatedProcess process() {
    return Objects.requireNonNull(process);
  }

  SimulatedJournal journal() {
    return Objects.requireNonNull(journal);
  }

  void crash() {
    if (process != null) {
      process.kill();
    }
    process = null;
    node = null;
    stopping = false;
    restartAtMs = world.nowMs() + world.between(50, 2000);
  }

  Optional<N> node() {
    return Optional.ofNullable(node);
  }
}

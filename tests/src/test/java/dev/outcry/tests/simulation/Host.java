package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import dev.outcry.journal.JournalException;
import dev.outcry.runtime.Node;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A machine that runs one node. The node can freeze, crash or be stopped, and is then restarted.
 */
final class Host<N extends Node> {
  private final World world;
  private final Fault crash;
  private final Fault freeze;
  private final Function<SimulatedProcess, N> launcher;
  private @Nullable SimulatedProcess process;
  private @Nullable N node;
  private long restartAtMs;
  private boolean stopping;

  Host(World world, Fault crash, Fault freeze, Function<SimulatedProcess, N> launcher) {
    this.world = world;
    this.crash = crash;
    this.freeze = freeze;
    this.launcher = launcher;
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
    try {
      node = launcher.apply(process);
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
    }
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

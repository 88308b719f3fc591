package dev.outcry.tests.simulation;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A machine whose program can freeze, or crash and start again with no memory. */
final class Host<P extends Host.Program> {
  interface Program {
    void step();

    void crashed();
  }

  private final World world;
  private final Fault crash;
  private final Fault freeze;
  private final Supplier<P> launcher;
  private @Nullable P program;
  private long idleUntilMs;

  Host(World world, Fault crash, Fault freeze, Supplier<P> launcher) {
    this.world = world;
    this.crash = crash;
    this.freeze = freeze;
    this.launcher = launcher;
  }

  void step() {
    if (world.nowMs() < idleUntilMs) {
      return;
    }
    if (program == null) {
      program = launcher.get();
    }
    program.step();
    if (world.strikes(crash, 0.002)) {
      crash();
    } else if (world.strikes(freeze, 0.003)) {
      idleUntilMs = world.nowMs() + world.between(100, 3000);
    }
  }

  void crash() {
    program().ifPresent(Program::crashed);
    program = null;
    idleUntilMs = world.nowMs() + world.between(50, 2000);
  }

  Optional<P> program() {
    return Optional.ofNullable(program);
  }
}

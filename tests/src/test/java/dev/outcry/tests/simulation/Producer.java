package dev.outcry.tests.simulation;

import dev.outcry.journal.log.RecordSink;
import java.util.List;

/** Writes a log as an Appender does: later, in order, and with failures that are learnt late. */
final class Producer implements RecordSink {
  private final World world;
  private final Log log;
  private final Wire<Runnable> unsent;
  private boolean failed;

  Producer(World world, Log log) {
    this.world = world;
    this.log = log;
    unsent = new Wire<>(world);
  }

  @Override
  public void append(int partition, byte[] key, byte[] value) {
    if (!failed) {
      unsent.send(() -> log.append(partition, key, value));
    }
  }

  /** Writes what is due, and returns true if it has had to start afresh after a failure. */
  boolean recover() {
    unsent.receive(this::write);
    if (!failed || world.chance(0.7)) {
      return false;
    }
    close();
    failed = false;
    return true;
  }

  private void write(Runnable write) {
    if (world.strikes(Fault.WRITE_LOST, 0.01)) {
      failed = true;
      return;
    }
    write.run();
    if (world.strikes(Fault.WRITE_FAILED_YET_WRITTEN, 0.005)) {
      failed = true;
    } else if (world.strikes(Fault.WRITE_DUPLICATED, 0.01)) {
      world.after(world.between(0, 500), write);
    }
  }

  /** What had left the machine may still arrive, after the writes of its successor. */
  void close() {
    List<Runnable> writes = unsent.cut();
    if (!writes.isEmpty() && world.strikes(Fault.WRITE_AFTER_CLOSE, 0.4)) {
      List<Runnable> left = writes.subList(0, world.between(1, writes.size()));
      world.after(world.between(0, 2000), () -> left.forEach(Runnable::run));
    }
  }
}

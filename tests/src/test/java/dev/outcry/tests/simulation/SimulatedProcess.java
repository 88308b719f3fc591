package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import dev.outcry.journal.Topic;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * One run of a node's process, as its {@link Platform}. Its threads take turns with all others on
 * the simulation's single thread.
 */
final class SimulatedProcess implements Platform {
  /** Unwinds a blocked thread whose process has died. No product code catches an Error. */
  static final class Killed extends Error {
    private static final long serialVersionUID = 1;
  }

  private final World world;
  private final String name;
  private final LongSupplier wallClockNs;
  private final List<Runnable> threads = new ArrayList<>();
  private final List<Runnable> deathHooks = new ArrayList<>();
  private final Map<SimulatedProcess, Long> cutUntilMs = new IdentityHashMap<>();
  private final long[] cutFromKafkaUntilMs = new long[World.PARTITIONS];
  private final long[] eventsHeldUntilMs = new long[World.PARTITIONS];
  private int linkDelayMs;
  private long slowUntilMs;
  private long clockAheadNs;
  private long frozenUntilMs;
  private boolean alive = true;

  SimulatedProcess(World world) {
    this.world = world;
    name = "process" + world.nextSerial();
    wallClockNs = world.newClockNs();
  }

  /** Adds a thread of a library, such as the one that sends a producer's records. */
  void addThread(Runnable step) {
    threads.add(step);
  }

  void onDeath(Runnable hook) {
    deathHooks.add(hook);
  }

  void step() {
    for (Runnable thread : world.shuffled(threads)) {
      if (isRunning()) {
        thread.run();
      }
    }
  }

  boolean isAlive() {
    return alive;
  }

  boolean isRunning() {
    return alive && world.nowMs() >= frozenUntilMs;
  }

  /** Returns whether a message from this process gets to another now. A cut can be one-way. */
  boolean reaches(SimulatedProcess other) {
    return world.nowMs() >= cutUntilMs.getOrDefault(other, 0L);
  }

  void cutFrom(SimulatedProcess other, int ms) {
    cutUntilMs.put(other, world.nowMs() + ms);
  }

  /** Delays all that it sends and receives, to and from Kafka too. */
  void slowLinks(int delayMs, int ms) {
    linkDelayMs = delayMs;
    slowUntilMs = world.nowMs() + ms;
  }

  int linkDelayMs() {
    return world.nowMs() < slowUntilMs ? linkDelayMs : 0;
  }

  int delayMsTo(SimulatedProcess other) {
    return linkDelayMs() + other.linkDelayMs();
  }

  boolean reachesKafka(int partition) {
    return world.nowMs() >= cutFromKafkaUntilMs[partition];
  }

  boolean reachesAnyBroker() {
    return Arrays.stream(cutFromKafkaUntilMs).anyMatch(untilMs -> world.nowMs() >= untilMs);
  }

  /** Cuts it from the broker that leads a partition of every topic. */
  void cutFromBroker(int partition, int ms) {
    cutFromKafkaUntilMs[partition] = world.nowMs() + ms;
  }

  void cutFromKafka(int ms) {
    Arrays.fill(cutFromKafkaUntilMs, world.nowMs() + ms);
  }

  /** Returns whether a write gets through now. */
  boolean canWrite(ProducerRecord<?, ?> record) {
    boolean held =
        record.topic().equals(Topic.EVENTS.kafkaName())
            && world.nowMs() < eventsHeldUntilMs[record.partition()];
    return !held && reachesKafka(record.partition());
  }

  /** Has Kafka answer it, yet take none of one partition's events, as with too few replicas. */
  void holdEvents(int partition, int ms) {
    eventsHeldUntilMs[partition] = world.nowMs() + ms;
  }

  /** Sets its clock far ahead for a while. */
  void advanceClock(int ms) {
    clockAheadNs = world.pick(List.of(Duration.ofMinutes(50), Duration.ofDays(1))).toNanos();
    world.after(ms, () -> clockAheadNs = 0);
  }

  void freeze(int ms) {
    frozenUntilMs = world.nowMs() + ms;
  }

  void kill() {
    alive = false;
    deathHooks.forEach(Runnable::run);
  }

  /** A blocking call to Kafka. It may be slow, and it may time out. */
  void callKafka(int partition) {
    // With too many threads blocked no time would pass, and a caller would try again for ever.
    if (!reachesKafka(partition) && world.canBlock()) {
      sleep(Duration.ofMillis(world.between(100, 500)));
      throw new TimeoutException("simulated cut");
    }
    if (linkDelayMs() > 0) {
      sleep(Duration.ofMillis(linkDelayMs()));
    }
    if (world.strikes(Fault.SLOW_KAFKA_CALL, 0.05)) {
      sleep(Duration.ofMillis(world.between(10, 500)));
    }
    if (world.strikes(Fault.KAFKA_TIMEOUT, 0.005)) {
      throw new TimeoutException("simulated");
    }
  }

  @Override
  public void sleep(Duration time) {
    long untilMs = world.nowMs() + time.toMillis();
    world.runWhileBlocked(() -> alive && (world.nowMs() < untilMs || !isRunning()));
    if (!alive) {
      throw new Killed();
    }
  }

  @Override
  public long wallClockNs() {
    return wallClockNs.getAsLong() + clockAheadNs;
  }

  @Override
  public long monotonicNs() {
    return world.nowNs();
  }

  @Override
  public long nonce() {
    return world.random.nextLong();
  }

  @Override
  public String processName() {
    return name;
  }

  @Override
  public Worker newWorker(String name, CompletableFuture<Void> node) {
    return new SimulatedWorker(name);
  }

  private final class SimulatedWorker implements Worker {
    private final String name;
    private final Queue<Runnable> mailbox = new ArrayDeque<>();
    private Runnable finish = () -> {};
    private long dueMs;
    private long stalledUntilMs;
    private boolean busy;
    private boolean closed;

    SimulatedWorker(String name) {
      this.name = name;
    }

    @Override
    public void start(Supplier<Duration> step, Runnable lastStep) {
      finish = lastStep;
      addThread(() -> takeTurn(step));
    }

    @Override
    public void execute(Runnable task) {
      check(!name.equals("history") || mailbox.isEmpty(), "reads of past events are piling up");
      mailbox.add(task);
    }

    private void takeTurn(Supplier<Duration> step) {
      long nowMs = world.nowMs();
      if (closed || busy || nowMs < stalledUntilMs || (mailbox.isEmpty() && nowMs < dueMs)) {
        return;
      }
      if (world.strikes(Fault.THREAD_STALL, 0.002)) {
        stalledUntilMs = nowMs + world.between(50, 1500);
        return;
      }
      busy = true;
      try {
        for (int tasks = mailbox.size(); tasks > 0; tasks--) {
          mailbox.remove().run();
        }
        long waitMs = step.get().toMillis();
        dueMs = world.nowMs() + waitMs;
      } catch (Killed e) {
        return;
      } catch (RuntimeException e) {
        throw new AssertionError("the " + name + " thread failed: " + e, e);
      }
      busy = false;
      if (closed) {
        finish.run();
      }
    }

    @Override
    public void close() {
      closed = true;
      if (!busy) {
        finish.run();
      }
    }
  }
}

package dev.outcry.gateway.money;

import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Result;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Calls to partitions that stop waiting for one that is out of reach, so that its trouble does not
 * spread through the money that it holds.
 *
 * <p>A partition is out of reach once it has answered none of these calls for about a second. Until
 * it answers one, it is sent no more. A call that was given up may still run, so each must be
 * harmless then. Callbacks run in {@link #step}, never inside a call.
 */
final class LedgerCalls {
  private static final long SILENCE_NS = TimeUnit.MILLISECONDS.toNanos(1000);

  /** A longer gap between steps is a pause of this gateway, and not a partition's silence. */
  private static final long LONGEST_STEP_NS = TimeUnit.MILLISECONDS.toNanos(150);

  private static final class Reachability {
    final Set<Consumer<@Nullable Result>> waiting = new LinkedHashSet<>();
    long silentNs;

    boolean isOutOfReach() {
      return silentNs >= SILENCE_NS;
    }
  }

  private final UnaryCallSender calls;
  private final List<Reachability> partitions = new ArrayList<>();
  private final Queue<Runnable> callbacks = new ArrayDeque<>();
  private long lastStepNs;

  LedgerCalls(UnaryCallSender calls, int count) {
    this.calls = calls;
    IntStream.range(0, count).forEach(partition -> partitions.add(new Reachability()));
  }

  List<Integer> all() {
    return IntStream.range(0, partitions.size()).boxed().toList();
  }

  List<Integer> outOfReach() {
    return all().stream().filter(partition -> partitions.get(partition).isOutOfReach()).toList();
  }

  /** Passes on the result, or null if the call failed or the partition is out of reach. */
  @SuppressWarnings("FutureReturnValueIgnored") // Both results reach the callback.
  void call(int partition, Command.Builder command, Consumer<@Nullable Result> done) {
    if (partition < 0
        || partition >= partitions.size()
        || partitions.get(partition).isOutOfReach()) {
      callbacks.add(() -> done.accept(null));
      return;
    }
    Reachability state = partitions.get(partition);
    Consumer<@Nullable Result> waiter = result -> callbacks.add(() -> done.accept(result));
    state.waiting.add(waiter);
    calls
        .call(partition, "", command)
        .whenComplete(
            (result, failure) -> {
              state.silentNs = 0;
              if (state.waiting.remove(waiter)) {
                waiter.accept(result);
              }
            });
  }

  /** Calls each of these partitions, and passes on the results of those that answer. */
  void callEach(
      Collection<Integer> asked,
      IntFunction<Command.Builder> command,
      Consumer<Map<Integer, Result>> done) {
    Map<Integer, Result> results = new TreeMap<>();
    forAll(
        asked,
        (partition, finished) ->
            call(
                partition,
                command.apply(partition),
                result -> {
                  if (result != null) {
                    results.put(partition, result);
                  }
                  finished.run();
                }),
        () -> done.accept(results));
  }

  /** Starts a task for each item, and runs {@code done} once each has said that it has finished. */
  static <T> void forAll(Collection<T> items, BiConsumer<T, Runnable> task, Runnable done) {
    int[] left = {items.size() + 1};
    Runnable finished =
        () -> {
          if (--left[0] == 0) {
            done.run();
          }
        };
    items.forEach(item -> task.accept(item, finished));
    finished.run();
  }

  /** Gives up on partitions that have been silent for too long. */
  void advanceTo(long nowNs) {
    long passedNs = Math.min(nowNs - lastStepNs, LONGEST_STEP_NS);
    lastStepNs = nowNs;
    for (Reachability state : partitions) {
      if (!state.waiting.isEmpty()) {
        state.silentNs += passedNs;
        if (state.isOutOfReach()) {
          state.waiting.forEach(waiter -> waiter.accept(null));
          state.waiting.clear();
        }
      }
    }
  }

  /** Runs the callbacks that are due, and returns whether there were any. */
  boolean step() {
    boolean any = !callbacks.isEmpty();
    while (!callbacks.isEmpty()) {
      callbacks.remove().run();
    }
    return any;
  }
}

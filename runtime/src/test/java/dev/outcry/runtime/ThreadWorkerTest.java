package dev.outcry.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThreadWorkerTest {
  private static final int CAPACITY = 2;
  private static final Duration FOR_EVER = Duration.ofMinutes(10);

  private final CompletableFuture<Void> node = new CompletableFuture<>();
  private final CompletableFuture<Void> finished = new CompletableFuture<>();
  private final List<Integer> ran = new CopyOnWriteArrayList<>();

  @Test
  void aSenderWaitsForRoomAndLosesNoTask() throws Exception {
    try (Worker worker = new ThreadWorker("test", node, CAPACITY, FOR_EVER)) {
      Thread sender = new Thread(() -> send(worker, 100));
      sender.start();
      while (sender.getState() != Thread.State.TIMED_WAITING) {
        assertThat(sender.isAlive()).as("the sender is held up").isTrue();
        Thread.yield();
      }

      worker.start(() -> FOR_EVER, () -> {});
      sender.join();
      worker.execute(() -> finished.complete(null));
      finished.get(1, TimeUnit.MINUTES);
    }

    assertThat(ran).isEqualTo(IntStream.range(0, 100).boxed().toList());
    assertThat(node).isNotDone();
  }

  @Test
  void aThreadNeverWaitsForItsOwnMailbox() throws Exception {
    try (Worker worker = new ThreadWorker("test", node, CAPACITY, Duration.ZERO)) {
      worker.execute(
          () ->
              worker.execute(
                  () -> {
                    send(worker, 10);
                    worker.execute(() -> finished.complete(null));
                  }));
      worker.start(() -> FOR_EVER, () -> {});
      finished.get(1, TimeUnit.MINUTES);
    }

    assertThat(ran).isEqualTo(IntStream.range(0, 10).boxed().toList());
  }

  @Test
  void aMailboxThatStaysFullFailsTheNodeAndRunsNothingAfterTheLostTask() throws Exception {
    Worker worker = new ThreadWorker("test", node, CAPACITY, Duration.ofMillis(1));
    var stuck = new CountDownLatch(1);
    var release = new CompletableFuture<Void>();
    worker.start(
        () -> {
          stuck.countDown();
          release.join();
          return Duration.ZERO;
        },
        () -> finished.complete(null));
    stuck.await();

    send(worker, 5);
    release.complete(null);
    finished.get(1, TimeUnit.MINUTES);

    assertThatThrownBy(node::join)
        .cause()
        .isInstanceOf(FatalException.class)
        .hasMessageStartingWith("the mailbox of outcry-test has been full");
    assertThat(ran).isEmpty();
  }

  @Test
  void anExceptionFailsTheNodeAndStillReleasesWhatTheStepsUsed() throws Exception {
    var fault = new FatalException("broken");
    Platform.LOCAL
        .newWorker("test", node)
        .start(
            () -> {
              throw fault;
            },
            () -> finished.complete(null));

    finished.get(1, TimeUnit.MINUTES);

    assertThatThrownBy(node::join).hasCause(fault);
  }

  @Test
  void closingIsNoFaultAndLeavesNoInterruptForTheLastStep() {
    var interrupted = new CompletableFuture<Boolean>();
    Worker worker = new ThreadWorker("test", node, CAPACITY, FOR_EVER);
    worker.start(() -> FOR_EVER, () -> interrupted.complete(Thread.interrupted()));

    worker.close();
    send(worker, 10);

    assertThat(interrupted.join()).isFalse();
    assertThat(node).isNotDone();
    assertThat(ran).isEmpty();
  }

  private void send(Worker worker, int tasks) {
    IntStream.range(0, tasks).forEach(i -> worker.execute(() -> ran.add(i)));
  }
}

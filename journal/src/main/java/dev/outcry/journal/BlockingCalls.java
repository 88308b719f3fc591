package dev.outcry.journal;

import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs blocking Kafka calls, one at a time, for a thread that must not block. A call is repeated
 * for as long as Kafka is unavailable.
 */
public final class BlockingCalls implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BlockingCalls.class);

  private final Platform platform;
  private final Executor caller;
  private final Worker worker;

  /**
   * Starts the thread.
   *
   * @param caller is handed each result
   * @param finish closes the clients that the calls use
   */
  public BlockingCalls(NodeContext node, String name, Executor caller, Runnable finish) {
    this.caller = caller;
    platform = node.platform();
    worker = node.newWorker(name);
    worker.start(() -> Duration.ofMinutes(1), finish);
  }

  public <R> void run(Supplier<R> call, Consumer<R> done, Consumer<JournalException> failed) {
    worker.execute(
        () -> {
          try {
            R result = retry(call);
            caller.execute(() -> done.accept(result));
          } catch (JournalException e) {
            caller.execute(() -> failed.accept(e));
          }
        });
  }

  private <R> R retry(Supplier<R> call) {
    while (true) {
      try {
        return call.get();
      } catch (RetriableException e) {
        LOG.warn("Kafka did not answer, trying again: {}", e.getMessage());
        platform.sleep(Duration.ofMillis(250));
      }
    }
  }

  @Override
  public void close() {
    worker.close();
  }
}

package dev.outcry.journal;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs blocking Kafka calls, one at a time, for a thread that must not block. A call is repeated
 * for as long as Kafka is away.
 *
 * @param <T> the client that the calls use
 */
public final class BlockingCalls<T> implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BlockingCalls.class);

  private final Mailbox mailbox = new Mailbox();
  private final T client;
  private final Executor caller;
  private final Worker worker;

  /** Starts the thread. Results are handed to {@code caller}. */
  public BlockingCalls(
      String name, T client, Consumer<T> closer, Executor caller, CompletableFuture<Void> node) {
    this.client = client;
    this.caller = caller;
    worker =
        new Worker(
            name,
            () -> mailbox.runWaiting(Duration.ofMinutes(1)),
            () -> closer.accept(client),
            node);
    worker.start();
  }

  public <R> void run(Function<T, R> call, Consumer<R> done, Consumer<JournalException> failed) {
    mailbox.execute(
        () -> {
          try {
            R result = persist(call);
            caller.execute(() -> done.accept(result));
          } catch (JournalException e) {
            caller.execute(() -> failed.accept(e));
          }
        });
  }

  private <R> R persist(Function<T, R> call) {
    while (true) {
      try {
        return call.apply(client);
      } catch (RetriableException e) {
        LOG.warn("Kafka did not answer, trying again: {}", e.getMessage());
        Worker.pause(Duration.ofMillis(250));
      }
    }
  }

  @Override
  public void close() {
    worker.close();
  }
}

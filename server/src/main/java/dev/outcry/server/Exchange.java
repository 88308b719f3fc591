package dev.outcry.server;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.outcry.server.process.Services;
import dev.outcry.server.process.StandaloneExchange;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * A whole exchange in this JVM: what {@code outcry start} runs, without its web page. It listens on
 * loopback only. Thread-safe.
 *
 * <pre>{@code
 * try (Exchange exchange = Exchange.start(ExchangeSettings.of(dataFolder));
 *     OutcryClient client = OutcryClient.connect(exchange.grpcAddress())) {
 *   ...
 * }
 * }</pre>
 *
 * <p>It needs no JVM options, and logs through SLF4J. Like any Kafka broker, the embedded one halts
 * the JVM if its disk fails.
 */
public final class Exchange implements AutoCloseable {
  private final Services services;
  private final StandaloneExchange parts;

  private Exchange(Services services, StandaloneExchange parts) {
    this.services = services;
    this.parts = parts;
  }

  /**
   * Starts an exchange, and returns once it takes orders.
   *
   * @throws IllegalStateException if it cannot start, or this thread is interrupted. The message
   *     names the cause, and nothing is left running.
   */
  public static Exchange start(ExchangeSettings settings) {
    var services = new Services();
    var started = new CompletableFuture<StandaloneExchange>();
    Thread starter =
        services.start(
            () -> started.complete(StandaloneExchange.start(services, settings.toConfig())));
    try {
      starter.join();
    } catch (InterruptedException e) {
      services.fail(new InterruptedException("interrupted while starting"));
      Uninterruptibles.joinUninterruptibly(starter);
      Thread.currentThread().interrupt();
    }
    if (services.isStopping()) {
      // This throws the reason.
      stop(services);
    }
    StandaloneExchange parts = started.join();
    parts.reportReady();
    return new Exchange(services, parts);
  }

  /** Returns the HOST:PORT of the gRPC API, for {@code OutcryClient.connect}. */
  public String grpcAddress() {
    return parts.grpcAddress();
  }

  /** Returns the HOST:PORT of Kafka, which holds the public feeds. */
  public String kafkaAddress() {
    return parts.kafkaAddress();
  }

  /** Returns the HOST:PORT that serves the health checks and metrics. */
  public String httpAddress() {
    return parts.http().address();
  }

  /** Completes once the exchange has stopped: exceptionally if a fault made it stop itself. */
  public CompletableFuture<Void> stopped() {
    return services.stopped();
  }

  /**
   * Stops the exchange, and frees its ports and its data folder.
   *
   * @throws IllegalStateException if a fault had already stopped it, or it did not stop cleanly
   */
  @Override
  public void close() {
    stop(services);
  }

  private static void stop(Services services) {
    try {
      services.close();
    } catch (CompletionException e) {
      Throwable fault = Objects.requireNonNullElse(e.getCause(), e);
      throw new IllegalStateException(fault.getMessage(), fault);
    }
  }
}

package dev.outcry.runtime;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;

/** The platform of a real process. */
final class LocalPlatform implements Platform {
  private static final int MAILBOX_TASKS = 65_536;

  /** Twice the time for which a thread may block on Kafka. */
  private static final Duration MAILBOX_WAIT = Duration.ofSeconds(30);

  private final SecureRandom random = new SecureRandom();

  @Override
  public long wallClockNs() {
    Instant now = Instant.now();
    return now.getEpochSecond() * 1_000_000_000L + now.getNano();
  }

  @Override
  public long monotonicNs() {
    return System.nanoTime();
  }

  @Override
  public long nonce() {
    return random.nextLong();
  }

  @Override
  public void sleep(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public String processName() {
    String host;
    try {
      host = InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      host = System.getenv().getOrDefault("HOSTNAME", "localhost");
    }
    return host + "/" + ProcessHandle.current().pid();
  }

  @Override
  public Worker newWorker(String name, CompletableFuture<Void> node) {
    return new ThreadWorker(name, node, MAILBOX_TASKS, MAILBOX_WAIT);
  }
}

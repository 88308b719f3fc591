package dev.outcry.binance;

import dev.outcry.wire.Printable;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.net.http.WebSocketHandshakeException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Why Binance's book cannot be followed or mirrored. The message is safe to show. */
public final class BinanceException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** How long the cause is likely to last, which decides whether to try again. */
  enum Persistence {
    TRANSIENT,
    /** Retried once the feed is running, but reported at once during the start. */
    LONG,
    PERMANENT
  }

  final Persistence persistence;

  /** How long Binance has asked clients to wait, or zero. */
  final Duration retryAfter;

  private BinanceException(String message, Persistence persistence, Duration retryAfter) {
    super(Printable.escape(message));
    this.persistence = persistence;
    this.retryAfter = retryAfter;
  }

  static BinanceException passing(String message) {
    return new BinanceException(message, Persistence.TRANSIENT, Duration.ZERO);
  }

  static BinanceException permanent(String message) {
    return new BinanceException(message, Persistence.PERMANENT, Duration.ZERO);
  }

  /** A halt may end in minutes, but a delisted pair keeps the status BREAK for good. */
  static BinanceException notTrading(PairInfo pair) {
    String message = pair.symbol() + " is not trading on Binance (status " + pair.status() + ")";
    return new BinanceException(message, Persistence.LONG, Duration.ZERO);
  }

  /** Explains an HTTP status, of a REST call or of the stream's handshake. */
  static BinanceException refusal(HttpResponse<?> response) {
    Optional<Duration> asked = retryAfter(response);
    return switch (response.statusCode()) {
      case 403 ->
          new BinanceException(
              "Binance's firewall has blocked this address (HTTP 403), which usually lasts 5 minutes",
              asked.isPresent() ? Persistence.TRANSIENT : Persistence.LONG,
              asked.orElse(Duration.ofMinutes(5)));
      case 429 -> limit("Binance's rate limit was reached (HTTP 429)", asked, 60);
      case 418 -> limit("Binance has banned this address for a while (HTTP 418)", asked, 120);
      case 451 -> permanent("Binance does not serve this location (HTTP 451)");
      default ->
          passing(
              "Binance answered HTTP " + response.statusCode() + " to " + response.uri().getPath());
    };
  }

  private static BinanceException limit(String message, Optional<Duration> asked, long defaultS) {
    Duration retryIn = asked.orElse(Duration.ofSeconds(defaultS));
    return new BinanceException(message, Persistence.TRANSIENT, retryIn);
  }

  private static Optional<Duration> retryAfter(HttpResponse<?> response) {
    return response
        .headers()
        .firstValue("Retry-After")
        .map(String::strip)
        .filter(header -> header.matches("[0-9]{1,9}"))
        .map(seconds -> Duration.ofSeconds(Math.max(1, Long.parseLong(seconds))));
  }

  /** Waits for a network call, and turns its failure into a readable message. */
  static <T> T await(CompletableFuture<T> call, String authority, Duration limit)
      throws InterruptedException {
    try {
      return call.get(limit.toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException | TimeoutException e) {
      if (e.getCause() instanceof WebSocketHandshakeException refused) {
        throw refusal(refused.getResponse());
      }
      throw passing("cannot reach Binance at " + authority + ": " + reason(e));
    } finally {
      call.cancel(true);
    }
  }

  /** The JDK's network failures often have no message. */
  static String reason(Throwable failure) {
    String reason = "the connection failed";
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof TimeoutException || cause instanceof HttpTimeoutException) {
        return "no answer in time";
      } else if (cause instanceof UnresolvedAddressException) {
        return "the host is unknown";
      } else if (cause instanceof ConnectException) {
        reason = "nothing takes the connection";
      } else if (!(cause instanceof ExecutionException || cause instanceof UncheckedIOException)) {
        reason = Objects.requireNonNullElse(cause.getMessage(), reason);
      }
    }
    return reason;
  }
}

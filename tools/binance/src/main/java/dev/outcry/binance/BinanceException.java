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

  private static final Duration USUAL_FIREWALL_BLOCK = Duration.ofMinutes(5);

  /** How long the cause is likely to last, which decides whether to try again. */
  enum Span {
    PASSING,
    /** Worth waiting out once the feed runs, but not worth leaving a user waiting at the start. */
    LONG,
    PERMANENT
  }

  final Span span;

  /** Zero, unless Binance has asked for a rest. */
  final Duration retryAfter;

  private BinanceException(String message, Span span, Duration retryAfter) {
    super(Printable.escape(message));
    this.span = span;
    this.retryAfter = retryAfter;
  }

  static BinanceException passing(String message) {
    return new BinanceException(message, Span.PASSING, Duration.ZERO);
  }

  static BinanceException permanent(String message) {
    return new BinanceException(message, Span.PERMANENT, Duration.ZERO);
  }

  /** A halt may end in minutes, but a pair that Binance has delisted stays in a break for good. */
  static BinanceException notTrading(PairInfo pair) {
    String message = pair.symbol() + " is not trading on Binance (status " + pair.status() + ")";
    return new BinanceException(message, Span.LONG, Duration.ZERO);
  }

  /** Explains an HTTP status, of a REST call or of the stream's handshake. */
  static BinanceException refusal(HttpResponse<?> response) {
    return switch (response.statusCode()) {
      case 403 -> firewall(response);
      case 429 -> limit("Binance's rate limit was reached (HTTP 429)", response, 60);
      case 418 -> limit("Binance has banned this address for a while (HTTP 418)", response, 120);
      case 451 -> permanent("Binance does not serve this location (HTTP 451)");
      default ->
          passing(
              "Binance answered HTTP " + response.statusCode() + " to " + response.uri().getPath());
    };
  }

  private static BinanceException limit(String message, HttpResponse<?> response, long defaultS) {
    Duration rest = retryAfter(response).orElse(Duration.ofSeconds(defaultS));
    return new BinanceException(message, Span.PASSING, rest);
  }

  private static BinanceException firewall(HttpResponse<?> response) {
    Optional<Duration> rest = retryAfter(response);
    return new BinanceException(
        "Binance's firewall has blocked this address (HTTP 403), which usually lasts 5 minutes",
        rest.isPresent() ? Span.PASSING : Span.LONG,
        rest.orElse(USUAL_FIREWALL_BLOCK));
  }

  private static Optional<Duration> retryAfter(HttpResponse<?> response) {
    return response
        .headers()
        .firstValue("Retry-After")
        .map(String::strip)
        .filter(header -> header.matches("[0-9]{1,9}"))
        .map(seconds -> Duration.ofSeconds(Math.max(1, Long.parseLong(seconds))));
  }

  /** Waits for a network call, and words its failure. */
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

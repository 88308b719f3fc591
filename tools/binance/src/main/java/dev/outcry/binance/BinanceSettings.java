package dev.outcry.binance;

import dev.outcry.wire.Printable;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;

/**
 * Which book to follow, and where. Start from {@link #of}.
 *
 * @param symbol Binance's name for the pair, in any letter case and any script
 * @param rest the base of the REST API
 * @param stream the base of the WebSocket streams
 * @param silence how long a request or a connection may go unanswered
 * @param firstPause the wait before trying again, which doubles while faults go on
 */
public record BinanceSettings(
    String symbol, URI rest, URI stream, Duration silence, Duration firstPause) {

  /** Throws IllegalArgumentException, with a message for the user, if a value is wrong. */
  public BinanceSettings {
    if (!symbol.matches("[\\p{L}\\p{M}\\p{N}_.-]{1,50}")) {
      throw new IllegalArgumentException(
          Printable.quote(symbol) + " is not a Binance symbol, such as SOLUSDT");
    }
    symbol = symbol.toUpperCase(Locale.ROOT);
    rest = base(rest, "http");
    stream = base(stream, "ws");
  }

  /** Allows 15 s of silence, and pauses a quarter of a second at first. */
  public static BinanceSettings of(String symbol, URI rest, URI stream) {
    return new BinanceSettings(
        symbol, rest, stream, Duration.ofSeconds(15), Duration.ofMillis(250));
  }

  private static URI base(URI url, String scheme) {
    if (!String.valueOf(url.getScheme()).matches(scheme + "s?")
        || url.getHost() == null
        || url.getPort() > 65_535
        || url.getRawQuery() != null
        || url.getRawFragment() != null) {
      throw new IllegalArgumentException(
          Printable.quote(url.toString()) + " is not a base URL such as " + scheme + "s://HOST");
    }
    return URI.create(url.toString().replaceFirst("/+$", ""));
  }
}

package dev.outcry.binance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One WebSocket to a pair's depth and trade streams. It buffers what has not been taken yet. */
final class BinanceSocket implements AutoCloseable {
  private static final int MAX_BUFFERED = 20_000;
  private static final int MAX_MESSAGE_CHARS = 4 << 20;

  private final BlockingDeque<StreamMessage> buffer = new LinkedBlockingDeque<>();
  private final PairInfo pair;
  private final long silenceNs;
  private final WebSocket socket;
  private volatile long heardNs = System.nanoTime();
  private volatile boolean ended;

  BinanceSocket(HttpClient http, BinanceSettings settings, PairInfo pair)
      throws InterruptedException {
    this.pair = pair;
    silenceNs = settings.silence().toNanos();
    String name = URLEncoder.encode(pair.symbol().toLowerCase(Locale.ROOT), UTF_8);
    URI url =
        URI.create(
            settings.stream() + "/stream?streams=" + name + "@depth@100ms/" + name + "@aggTrade");
    socket =
        BinanceException.await(
            http.newWebSocketBuilder()
                .connectTimeout(settings.silence())
                .buildAsync(url, new Listener()),
            url.getAuthority(),
            settings.silence());
  }

  /**
   * Returns the next message, or null after a quiet spell. A quiet market is told from a dead
   * connection with a ping.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // A ping that cannot be sent gets no pong.
  @Nullable StreamMessage next() throws InterruptedException {
    StreamMessage message = buffer.poll(silenceNs / 3, TimeUnit.NANOSECONDS);
    if (message instanceof StreamMessage.Ended end) {
      throw end.cause();
    }
    if (message == null) {
      if (System.nanoTime() - heardNs > silenceNs) {
        throw BinanceException.passing("Binance's stream has gone silent");
      }
      socket.sendPing(ByteBuffer.allocate(0));
    }
    return message;
  }

  /** Keeps an update for the next snapshot. */
  void putBack(StreamMessage.Depth update) {
    buffer.addFirst(update);
  }

  Optional<StreamMessage.Depth> firstBufferedUpdate() {
    return buffer.stream()
        .filter(StreamMessage.Depth.class::isInstance)
        .map(StreamMessage.Depth.class::cast)
        .findFirst();
  }

  @Override
  public void close() {
    ended = true;
    socket.abort();
  }

  private void end(BinanceException cause) {
    if (!ended) {
      ended = true;
      buffer.add(new StreamMessage.Ended(cause));
    }
  }

  /** The JDK answers each ping itself, with the ping's payload, as Binance requires. */
  private final class Listener implements WebSocket.Listener {
    private final StringBuilder parts = new StringBuilder();

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
      try {
        if (!ended) {
          take(part, last);
        }
      } catch (BinanceException fault) {
        end(fault);
      }
      return heard(from);
    }

    private void take(CharSequence part, boolean last) {
      if (parts.append(part).length() > MAX_MESSAGE_CHARS) {
        throw BinanceException.passing("Binance sent a message that is too long");
      }
      if (buffer.size() >= MAX_BUFFERED) {
        throw BinanceException.passing("too many of Binance's messages are waiting");
      }
      if (last) {
        BinanceParser.event(parts.toString(), pair).ifPresent(buffer::add);
        parts.setLength(0);
      }
    }

    @Override
    public @Nullable CompletionStage<?> onPing(WebSocket from, ByteBuffer payload) {
      return heard(from);
    }

    @Override
    public @Nullable CompletionStage<?> onPong(WebSocket from, ByteBuffer payload) {
      return heard(from);
    }

    private @Nullable CompletionStage<?> heard(WebSocket from) {
      heardNs = System.nanoTime();
      from.request(1);
      return null;
    }

    @Override
    public @Nullable CompletionStage<?> onClose(WebSocket from, int code, String reason) {
      end(BinanceException.passing("Binance closed the stream (code " + code + ")"));
      return null;
    }

    @Override
    public void onError(WebSocket from, Throwable error) {
      end(BinanceException.passing("Binance's stream broke: " + BinanceException.reason(error)));
    }
  }
}

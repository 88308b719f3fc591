package dev.outcry.tests.watch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.outcry.binance.BinanceSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.java_websocket.WebSocket;
import org.java_websocket.framing.Framedata;
import org.java_websocket.framing.PingFrame;
import org.java_websocket.handshake.ClientHandshake;
import org.java_websocket.server.WebSocketServer;

/** Speaks Binance's REST and WebSocket protocols on loopback, for one invented pair by default. */
final class LoopbackBinance implements AutoCloseable {
  static final String PAIR = "ABCXYZ";

  /** An empty {@code retryAfter} sends no such header. */
  record Answer(int status, String retryAfter, String body) {
    static Answer ok(String body) {
      return new Answer(200, "", body);
    }
  }

  /** Every REST request and WebSocket handshake, in order. */
  final List<String> requests = new CopyOnWriteArrayList<>();

  final List<String> pongs = new CopyOnWriteArrayList<>();

  /** These answer the next REST requests, in place of the usual. */
  final Queue<Supplier<Answer>> script = new ConcurrentLinkedQueue<>();

  /** Sent with every REST answer. */
  final Map<String, String> headers = new ConcurrentHashMap<>();

  volatile boolean answersPings = true;
  volatile String snapshot = snapshot(100, "9.95:3 9.90:4", "10.05:1 10.10:2");
  volatile String exchangeInfo =
      """
      {"symbols":[{"symbol":"ABCXYZ","status":"TRADING","filters":[
        {"filterType":"PRICE_FILTER","tickSize":"0.05000000"},
        {"filterType":"LOT_SIZE","stepSize":"0.10000000"}]}]}""";

  private final HttpServer rest;
  private final Streams streams = new Streams();
  private volatile WebSocket latest;

  LoopbackBinance() {
    try {
      rest = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    rest.createContext("/", this::answer);
    rest.start();
    streams.setConnectionLostTimeout(0);
    streams.start();
    streams.started.join();
  }

  /** Levels are written "price:size price:size". */
  static String snapshot(long id, String bids, String asks) {
    return "{\"lastUpdateId\":%d,\"bids\":%s,\"asks\":%s}".formatted(id, json(bids), json(asks));
  }

  static String update(long firstId, long lastId, String bids, String asks) {
    return event(
        "\"e\":\"depthUpdate\",\"E\":%d,\"U\":%d,\"u\":%d,\"b\":%s,\"a\":%s"
            .formatted(System.currentTimeMillis(), firstId, lastId, json(bids), json(asks)));
  }

  static String event(String fields) {
    return "{\"stream\":\"abcxyz\",\"data\":{\"s\":\"" + PAIR + "\"," + fields + "}}";
  }

  private static String json(String levels) {
    return Arrays.stream(levels.split(" "))
        .filter(level -> !level.isEmpty())
        .map(level -> "[\"" + level.replace(":", "\",\"") + "\"]")
        .collect(joining(",", "[", "]"));
  }

  URI restUrl() {
    return URI.create("http://127.0.0.1:" + rest.getAddress().getPort());
  }

  URI streamUrl() {
    return URI.create("ws://127.0.0.1:" + streams.getPort());
  }

  BinanceSettings settings(String symbol, Duration silence) {
    return new BinanceSettings(symbol, restUrl(), streamUrl(), silence, Duration.ofMillis(5));
  }

  /** Returns a command's arguments, with the flags that point it here. */
  Object[] pointedHere(Object... arguments) {
    return Stream.concat(
            Arrays.stream(arguments),
            Stream.of("--binance-rest", restUrl(), "--binance-stream", streamUrl()))
        .toArray();
  }

  /** Returns the newest connection, once the server's side of it is open too. */
  WebSocket socket() {
    Patience.eventually().until(() -> latest != null && latest.isOpen());
    return latest;
  }

  void send(String... messages) {
    Arrays.stream(messages).forEach(socket()::send);
  }

  /** Returns once the client has answered, and so has read all that was sent before. */
  void ping(String payload) {
    var ping = new PingFrame();
    ping.setPayload(ByteBuffer.wrap(payload.getBytes(UTF_8)));
    socket().sendFrame(ping);
    Patience.eventually().until(() -> pongs.contains(payload));
  }

  void setStatus(String status) {
    exchangeInfo = exchangeInfo.replaceFirst("(?<=\"status\":\")\\w+", status);
  }

  long count(String route) {
    return requests.stream().filter(request -> request.startsWith(route)).count();
  }

  private void answer(HttpExchange call) throws IOException {
    requests.add(call.getRequestURI().toString());
    Supplier<Answer> scripted = script.poll();
    Answer answer = scripted != null ? scripted.get() : usual(call.getRequestURI().getPath());
    headers.forEach(call.getResponseHeaders()::add);
    if (!answer.retryAfter().isEmpty()) {
      call.getResponseHeaders().add("Retry-After", answer.retryAfter());
    }
    try (call) {
      byte[] body = answer.body().getBytes(UTF_8);
      call.sendResponseHeaders(answer.status(), body.length == 0 ? -1 : body.length);
      call.getResponseBody().write(body);
    }
  }

  private Answer usual(String path) {
    return switch (path) {
      case "/api/v3/exchangeInfo" -> Answer.ok(exchangeInfo);
      case "/api/v3/depth" -> Answer.ok(snapshot);
      default -> new Answer(404, "", "");
    };
  }

  @Override
  public void close() {
    rest.stop(0);
    try {
      streams.stop();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private final class Streams extends WebSocketServer {
    final CompletableFuture<Void> started = new CompletableFuture<>();

    Streams() {
      super(new InetSocketAddress("127.0.0.1", 0), 1);
    }

    @Override
    public void onStart() {
      started.complete(null);
    }

    @Override
    public void onOpen(WebSocket socket, ClientHandshake handshake) {
      requests.add(handshake.getResourceDescriptor());
      latest = socket;
    }

    @Override
    public void onWebsocketPing(WebSocket socket, Framedata ping) {
      if (answersPings) {
        super.onWebsocketPing(socket, ping);
      }
    }

    @Override
    public void onWebsocketPong(WebSocket socket, Framedata pong) {
      pongs.add(UTF_8.decode(pong.getPayloadData()).toString());
    }

    @Override
    public void onMessage(WebSocket socket, String message) {}

    @Override
    public void onClose(WebSocket socket, int code, String reason, boolean remote) {}

    @Override
    public void onError(WebSocket socket, Exception error) {
      started.completeExceptionally(error);
    }
  }
}

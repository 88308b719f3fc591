package dev.outcry.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.HostAndPort;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** A server's HTTP side: /health/live, /health/ready, /metrics and whatever else is added to it. */
public final class HttpPort implements AutoCloseable {
  /** A request beyond these has its connection closed. The page cannot take them all. */
  private static final int MAX_REQUESTS_AT_ONCE = 1024;

  private final HttpServer server;
  private final String host;
  private final MetricsPage metrics = new MetricsPage();
  private final ExecutorService handlers =
      new ThreadPoolExecutor(
          0, MAX_REQUESTS_AT_ONCE, 30, TimeUnit.SECONDS, new SynchronousQueue<>());
  private volatile BooleanSupplier ready = () -> false;

  private HttpPort(HttpServer server, String host) {
    this.server = server;
    this.host = host;
  }

  /** Serves at once, as live and not ready. */
  public static HttpPort open(String host, int port) throws IOException {
    return open(host, port, null);
  }

  public static HttpPort open(String host, int port, @Nullable SSLContext tls) throws IOException {
    // Otherwise a client that never finishes its request keeps a handler for ever.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    // Otherwise an answer's body can wait for the client to acknowledge its headers.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    var http = new HttpPort(bind(new InetSocketAddress(host, port), tls), host);
    http.server.setExecutor(http.handlers);
    http.addCheck("live", () -> true);
    http.addCheck("ready", () -> http.ready.getAsBoolean());
    http.add("/metrics", exchange -> reply(exchange, 200, http.metrics.text().strip()));
    http.server.start();
    return http;
  }

  private static HttpServer bind(InetSocketAddress address, @Nullable SSLContext tls)
      throws IOException {
    if (tls == null) {
      return HttpServer.create(address, 0);
    }
    HttpsServer secure = HttpsServer.create(address, 0);
    secure.setHttpsConfigurator(new HttpsConfigurator(tls));
    return secure;
  }

  /** Serves every path that starts with this one, unless a longer one matches. */
  public void add(String path, HttpHandler handler) {
    server.createContext(path, handler);
  }

  /** Answers every path that has no handler with a refusal. */
  public void refuseOthers(String reason) {
    add("/", exchange -> reply(exchange, 403, reason));
  }

  public void readyWhen(BooleanSupplier condition) {
    ready = condition;
  }

  public String address() {
    InetSocketAddress bound = server.getAddress();
    String name = bound.getAddress().isAnyLocalAddress() ? "127.0.0.1" : host;
    return HostAndPort.fromParts(name, bound.getPort()).toString();
  }

  public String url() {
    return (server instanceof HttpsServer ? "https://" : "http://") + address() + "/";
  }

  private void addCheck(String name, BooleanSupplier check) {
    String path = "/health/" + name;
    add(
        path,
        exchange -> {
          if (!exchange.getRequestURI().getPath().equals(path)) {
            reply(exchange, 404, "not found");
          } else if (check.getAsBoolean()) {
            reply(exchange, 200, name);
          } else {
            reply(exchange, 503, "not " + name);
          }
        });
  }

  private static void reply(HttpExchange exchange, int status, String line) throws IOException {
    try (exchange) {
      byte[] body = (line + "\n").getBytes(UTF_8);
      boolean head = exchange.getRequestMethod().equals("HEAD");
      exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
      exchange.getResponseHeaders().set("Cache-Control", "no-store");
      exchange.sendResponseHeaders(status, head ? -1 : body.length);
      if (!head) {
        exchange.getResponseBody().write(body);
      }
    }
  }

  @Override
  public void close() {
    server.stop(0);
    handlers.shutdownNow();
    metrics.close();
  }
}

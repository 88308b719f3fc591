package dev.outcry.console.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** One HTTP request and its answer. */
final class HttpCall {
  private static final int MAX_BODY_BYTES = 4096;
  private static final int WRITE_LIMIT_SECONDS = 15;
  private static final String BEARER = "Bearer ";
  private static final String CONTENT_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  private final HttpExchange exchange;
  private final ScheduledExecutorService timer;

  private interface Write {
    void run() throws IOException;
  }

  HttpCall(HttpExchange exchange, ScheduledExecutorService timer) {
    this.exchange = exchange;
    this.timer = timer;
  }

  String path() {
    return exchange.getRequestURI().getRawPath();
  }

  /** Returns a header of the request, or an empty string. */
  String header(String name) {
    return Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst(name), "");
  }

  /** Returns a parameter of the query, or an empty string. */
  String parameter(String name) {
    String query = Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "");
    for (String pair : query.split("&", -1)) {
      if (pair.startsWith(name + "=")) {
        return URLDecoder.decode(pair.substring(name.length() + 1), UTF_8);
      }
    }
    return "";
  }

  /** Returns the caller's API key, or an empty string. */
  String key() {
    String value = header("Authorization");
    if (value.isEmpty()) {
      return "";
    }
    if (!value.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      throw new HttpFailure(401, "send the key as 'Authorization: Bearer KEY'");
    }
    return value.substring(BEARER.length()).strip();
  }

  void requireMethod(String... allowed) {
    for (String method : allowed) {
      if (method.equals(exchange.getRequestMethod())) {
        return;
      }
    }
    exchange.getResponseHeaders().set("Allow", String.join(", ", allowed));
    throw new HttpFailure(405, "use " + allowed[0]);
  }

  /** No form on another site can send this type without the browser asking us first. */
  String jsonBody() throws IOException {
    if (!header("Content-Type").matches("(?i)application/json *(;.*)?")) {
      throw new HttpFailure(415, "the body must be application/json");
    }
    byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
    if (body.length > MAX_BODY_BYTES) {
      throw new HttpFailure(413, "the body must be at most " + MAX_BODY_BYTES + " bytes");
    }
    return new String(body, UTF_8);
  }

  void refuse(HttpFailure refusal) throws IOException {
    if (refusal.status() == 401) {
      exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer");
    }
    replyJson(refusal.status(), refusal.toJson().toString());
  }

  void replyJson(int status, String json) throws IOException {
    reply(status, "application/json", json.getBytes(UTF_8));
  }

  void reply(int status, String type, byte[] body) throws IOException {
    setHeaders(type);
    boolean head = exchange.getRequestMethod().equals("HEAD");
    inTime(
        () -> {
          exchange.sendResponseHeaders(status, head ? -1 : body.length);
          if (!head) {
            exchange.getResponseBody().write(body);
          }
          exchange.close();
        });
  }

  /** Starts an answer that has one JSON object on each line, for as long as it lasts. */
  void startLines() throws IOException {
    setHeaders("application/x-ndjson");
    // Tells a proxy in front of us to pass each line on at once.
    exchange.getResponseHeaders().set("X-Accel-Buffering", "no");
    inTime(() -> exchange.sendResponseHeaders(200, 0));
  }

  void sendLine(JsonObject line) throws IOException {
    inTime(
        () -> {
          exchange.getResponseBody().write((line + "\n").getBytes(UTF_8));
          exchange.getResponseBody().flush();
        });
  }

  void endLines() throws IOException {
    inTime(exchange::close);
  }

  private void setHeaders(String type) {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", type + "; charset=utf-8");
    headers.set("Cache-Control", "no-store");
    headers.set("Content-Security-Policy", CONTENT_POLICY);
    headers.set("Cross-Origin-Resource-Policy", "same-origin");
    headers.set("Referrer-Policy", "same-origin");
    headers.set("X-Content-Type-Options", "nosniff");
  }

  /** The JDK's server has no write timeout, but an interrupt closes the connection. */
  private void inTime(Write write) throws IOException {
    Future<?> alarm =
        timer.schedule(Thread.currentThread()::interrupt, WRITE_LIMIT_SECONDS, TimeUnit.SECONDS);
    try {
      write.run();
    } finally {
      alarm.cancel(false);
    }
  }
}

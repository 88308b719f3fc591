package dev.outcry.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class HttpPortTest {
  private static final String HOST = "127.0.0.1";
  private static final String LIVE = "GET /health/live HTTP/1.1\r\n\r\n";
  private static final String LAST = "GET /health/ready HTTP/1.1\r\nConnection: close\r\n\r\n";

  /** The connection of a request to /held, which the test answers when it chooses. */
  private final CompletableFuture<Channel> held = new CompletableFuture<>();

  private HttpPort port;

  @BeforeEach
  void open() throws IOException {
    open(100, Duration.ofMinutes(5));
  }

  private void open(int maxConnections, Duration requestLimit) throws IOException {
    if (port != null) {
      port.close();
    }
    port = new HttpPort(HOST, 0, null, maxConnections, requestLimit);
    port.add("/held", (request, channel) -> held.complete(channel));
  }

  @AfterEach
  void close() {
    port.close();
  }

  @Test
  void routesByTheLongestPathThatMatches() throws IOException {
    assertThat(get("/health/live")).startsWith("HTTP/1.1 200").endsWith("\r\n\r\nlive\n");
    assertThat(get("/health/ready")).startsWith("HTTP/1.1 503").endsWith("not ready\n");
    assertThat(get("/metrics")).contains("Cache-Control: no-store", "Date: ", "jvm_memory_used");
    assertThat(get("/other")).startsWith("HTTP/1.1 404");

    port.readyWhen(() -> true);
    port.refuseOthers("not here");

    assertThat(get("/health/ready?probe=1")).startsWith("HTTP/1.1 200");
    assertThat(get("/health/ready/more")).startsWith("HTTP/1.1 404");
    assertThat(get("/other")).startsWith("HTTP/1.1 403").endsWith("not here\n");
  }

  @Test
  void keepsAConnectionOpenAndSendsNoBodyForHead() throws IOException {
    try (Socket socket = send(LIVE)) {
      readUntil(socket, "live\n");
      write(socket, "HEAD /health/live HTTP/1.1\r\n\r\n" + LAST);

      assertThat(rest(socket)).startsWith("HTTP/1.1 200").contains("\r\n\r\nHTTP/1.1 503");
    }
  }

  @Test
  void answersPipelinedRequestsInOrderAndOtherClientsMeanwhile() throws Exception {
    try (Socket socket = send("GET /held HTTP/1.1\r\n\r\n" + LIVE.repeat(100) + LAST + LIVE)) {
      Channel waiting = held.get();
      assertThat(get("/health/live")).startsWith("HTTP/1.1 200");
      waiting.writeAndFlush(
          new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.ACCEPTED));

      assertThat(statuses(rest(socket))).hasSize(102).startsWith("202", "200").endsWith("503");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"HTTP/1.0", "HTTP/1.1"})
  void streamsInChunksUnlessTheClientIsTooOld(String version) throws Exception {
    try (Socket socket = send("GET /held " + version + "\r\nConnection: close\r\n\r\n")) {
      held.get().write(new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK));
      held.get().write(new DefaultHttpContent(Unpooled.copiedBuffer("part", UTF_8)));
      held.get().writeAndFlush(LastHttpContent.EMPTY_LAST_CONTENT);

      assertThat(rest(socket))
          .endsWith(version.equals("HTTP/1.0") ? "\r\n\r\npart" : "4\r\npart\r\n0\r\n\r\n");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "nonsense\r\n\r\n",
        "GET /%zz HTTP/1.0\r\n\r\n",
        "GET mailto:a HTTP/1.0\r\n\r\n",
        "GET /held HTTP/1.1\r\nno colon\r\n\r\n",
        "POST /held HTTP/1.1\r\nContent-Length: many\r\n\r\n",
        "POST /held HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n"
      })
  void refusesAMalformedRequest(String request) throws IOException {
    assertThat(statuses(exchange(request))).containsExactly("400");
    assertThat(held).isNotDone();
  }

  @Test
  void refusesAnOversizedRequest() throws IOException {
    assertThat(exchange("POST /held HTTP/1.0\r\nContent-Length: 65537\r\n\r\n"))
        .startsWith("HTTP/1.1 413");
    try (Socket socket = send("GET /held HTTP/1.1\r\nCookie: " + "a".repeat(65_536))) {
      assertThat(readUntil(socket, "\r\n")).startsWith("HTTP/1.1 400");
    }
    assertThat(held).isNotDone();
  }

  @Test
  void closesAStalledRequestButWaitsForASlowAnswer() throws Exception {
    open(100, Duration.ofSeconds(1));
    try (Socket slow = send("GET /held HTTP/1.1\r\n\r\n")) {
      Channel waiting = held.get();
      try (Socket silent = send("");
          Socket inHeaders = send("GET / HTTP/1.1\r\nHo");
          Socket inBody = send("POST / HTTP/1.1\r\nContent-Length: 9\r\n\r\npart");
          Socket inSecond = send(LIVE + "GET")) {
        assertThat(rest(silent) + rest(inHeaders) + rest(inBody)).isEmpty();
        assertThat(statuses(rest(inSecond))).containsExactly("200");
      }
      waiting.writeAndFlush(
          new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.ACCEPTED));

      assertThat(readUntil(slow, "\r\n")).startsWith("HTTP/1.1 202");
    }
  }

  @Test
  void closesAConnectionBeyondTheLimit() throws IOException {
    open(1, Duration.ofMinutes(5));
    try (Socket first = send(LIVE)) {
      readUntil(first, "live\n");
      assertThat(exchange("")).isEmpty();
      write(first, LAST);
      assertThat(rest(first)).startsWith("HTTP/1.1 503");
    }
    assertThat(get("/health/live")).startsWith("HTTP/1.1 200");
  }

  @Test
  void saysThatATakenPortIsInUse() {
    assertThatIOException()
        .isThrownBy(() -> HttpPort.open(HOST, URI.create(port.url()).getPort()))
        .withMessageContaining("already in use");
  }

  private String get(String path) throws IOException {
    return exchange("GET " + path + " HTTP/1.0\r\n\r\n");
  }

  private String exchange(String request) throws IOException {
    try (Socket socket = send(request)) {
      return rest(socket);
    }
  }

  private Socket send(String request) throws IOException {
    var socket = new Socket(HOST, URI.create(port.url()).getPort());
    socket.setSoTimeout(30_000);
    write(socket, request);
    return socket;
  }

  private static void write(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(UTF_8));
  }

  /** Reads until the server closes the connection. */
  private static String rest(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }

  private static String readUntil(Socket socket, String end) throws IOException {
    var text = new StringBuilder();
    while (!text.toString().endsWith(end)) {
      int next = socket.getInputStream().read();
      assertThat(next).as("the byte after '%s'", text).isNotNegative();
      text.append((char) next);
    }
    return text.toString();
  }

  private static List<String> statuses(String responses) {
    var status = Pattern.compile("HTTP/1.1 (\\d+)");
    return status.matcher(responses).results().map(match -> match.group(1)).toList();
  }
}

package dev.outcry.console.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.outcry.client.OutcryException;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.DefaultChannelPromise;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.util.concurrent.ImmediateEventExecutor;
import java.net.URI;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One HTTP request and its answer. No method blocks. Each write returns a future that completes
 * when the socket has taken the bytes, and fails if the client has gone.
 */
final class HttpCall {
  private static final int MAX_BODY_BYTES = 4096;
  private static final String BEARER = "Bearer ";
  private static final String CONTENT_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";
  private static final Pattern HOST = Pattern.compile("([\\w.-]+|\\[[0-9a-f:.]+])(?::\\d{1,5})?");

  /** Hosts that are safe from DNS rebinding, in which another site points its own name at us. */
  private static final Pattern LITERAL_HOST =
      Pattern.compile("localhost|\\d{1,3}(\\.\\d{1,3}){3}|\\[.*");

  private final HttpRequest request;
  private final QueryStringDecoder target;
  private final byte[] body;
  private final Channel channel;
  private final HttpHeaders responseHeaders =
      new DefaultHttpHeaders()
          .set("Cache-Control", "no-store")
          .set("Content-Security-Policy", CONTENT_POLICY)
          .set("Cross-Origin-Resource-Policy", "same-origin")
          .set("Referrer-Policy", "same-origin")
          .set("X-Content-Type-Options", "nosniff");
  private boolean streaming;

  HttpCall(FullHttpRequest request, Channel channel) {
    this.request = request;
    this.target =
        QueryStringDecoder.builder().semicolonIsNormalChar(true).build(URI.create(request.uri()));
    this.body = ByteBufUtil.getBytes(request.content());
    this.channel = channel;
  }

  String path() {
    return target.rawPath();
  }

  /** Returns a header of the request, or an empty string. */
  private String header(String name) {
    return request.headers().get(name, "");
  }

  /** Returns a parameter of the query, or an empty string. */
  String parameter(String name) {
    return target.parameters().getOrDefault(name, List.of("")).get(0);
  }

  /** Returns a parameter that is an unsigned 64-bit number. */
  long number(String name) {
    try {
      return Long.parseUnsignedLong(parameter(name));
    } catch (NumberFormatException e) {
      throw new HttpFailure(400, name + " must be a whole number, from 0 to 2^64 - 1");
    }
  }

  /** Returns a parameter that is a number from 1 to {@code max}. */
  long number(String name, long max) {
    long value = number(name);
    if (value < 1 || value > max) {
      throw new HttpFailure(400, name + " must be from 1 to " + max);
    }
    return value;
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
    if (!List.of(allowed).contains(request.method().name())) {
      responseHeaders.set("Allow", String.join(", ", allowed));
      throw new HttpFailure(405, "use " + allowed[0]);
    }
  }

  /** Requires a literal host, or one of these lower-case names. */
  void requireHost(Collection<String> names) {
    Matcher host = HOST.matcher(header("Host").toLowerCase(Locale.ROOT));
    if (!host.matches()
        || !(LITERAL_HOST.matcher(host.group(1)).matches() || names.contains(host.group(1)))) {
      throw new HttpFailure(
          403, "the page is not served under this name: allow it with --web-name");
    }
  }

  /**
   * Keeps the pages of other sites from using a visitor's browser to reach the exchange. A client
   * that is not a browser sends neither header, and is let through.
   */
  void requireSameOrigin() {
    String origin = header("Origin");
    String host = header("Host");
    boolean ours =
        origin.isEmpty()
            || origin.equalsIgnoreCase("http://" + host)
            || origin.equalsIgnoreCase("https://" + host);
    if (!ours || !header("Sec-Fetch-Site").matches("|none|same-origin")) {
      throw new HttpFailure(403, "a page from another origin may not call the exchange");
    }
  }

  /** Requires JSON, which a browser lets no other site send without a CORS preflight. */
  String jsonBody() {
    if (!header("Content-Type").matches("(?i)application/json *(;.*)?")) {
      throw new HttpFailure(415, "the body must be application/json");
    }
    if (body.length > MAX_BODY_BYTES) {
      throw new HttpFailure(413, "the body must be at most " + MAX_BODY_BYTES + " bytes");
    }
    return new String(body, UTF_8);
  }

  /** Ends the answer with an error. An unexpected one goes to the port, which logs and closes. */
  CompletableFuture<Void> fail(Throwable cause) {
    Throwable known = cause instanceof OutcryException refusal ? HttpFailure.of(refusal) : cause;
    if (!(known instanceof HttpFailure failure)) {
      channel.pipeline().fireExceptionCaught(cause);
      return CompletableFuture.failedFuture(cause);
    }
    if (streaming) {
      return write(new DefaultLastHttpContent(line(failure.toJson())));
    }
    if (failure.status() == 401) {
      responseHeaders.set("WWW-Authenticate", "Bearer");
    }
    return replyJson(failure.status(), failure.toJson());
  }

  CompletableFuture<Void> replyJson(int status, Object json) {
    return reply(status, "application/json", PageJson.print(json).getBytes(UTF_8));
  }

  CompletableFuture<Void> reply(int status, String type, byte[] content) {
    var response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1,
            HttpResponseStatus.valueOf(status),
            Unpooled.wrappedBuffer(content));
    response.headers().set(responseHeaders).set("Content-Type", type + "; charset=utf-8");
    return write(response);
  }

  /** Starts an answer that has one JSON object on each line, for as long as it lasts. */
  CompletableFuture<Void> startLines() {
    streaming = true;
    responseHeaders.set("Content-Type", "application/x-ndjson; charset=utf-8");
    // Tells a proxy in front of us to pass each line on at once.
    responseHeaders.set("X-Accel-Buffering", "no");
    return write(
        new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK, responseHeaders));
  }

  CompletableFuture<Void> sendLine(Object json) {
    return write(new DefaultHttpContent(line(json)));
  }

  private static ByteBuf line(Object json) {
    return Unpooled.wrappedBuffer((PageJson.print(json) + "\n").getBytes(UTF_8));
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private CompletableFuture<Void> write(HttpObject part) {
    var written = new CompletableFuture<Void>();
    // Unlike the channel's own promises, this one calls its listener after the port has closed too.
    var promise = new DefaultChannelPromise(channel, ImmediateEventExecutor.INSTANCE);
    promise.addListener(
        result -> {
          if (result.isSuccess()) {
            written.complete(null);
          } else {
            written.completeExceptionally(result.cause());
          }
        });
    channel.writeAndFlush(part, promise);
    return written;
  }
}

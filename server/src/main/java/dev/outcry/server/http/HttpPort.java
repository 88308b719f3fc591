package dev.outcry.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.HostAndPort;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A server's HTTP side: /health/live, /health/ready, /metrics and whatever else is added to it. */
public final class HttpPort implements AutoCloseable {
  /** A connection beyond these is closed. The page's own limits keep it from using them all. */
  private static final int MAX_CONNECTIONS = 1024;

  private static final Duration REQUEST_LIMIT = Duration.ofSeconds(10);

  /** In reverse order, a path comes before every shorter one that it starts with. */
  private final Map<String, BiConsumer<FullHttpRequest, Channel>> routes =
      new ConcurrentSkipListMap<>(Comparator.reverseOrder());

  private final EventLoopGroup loop =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("outcry-http"), NioIoHandler.newFactory());
  private final ExecutorService scraper =
      Executors.newSingleThreadExecutor(new DefaultThreadFactory("outcry-metrics"));
  private final MetricsPage metrics = new MetricsPage();
  private final String scheme;
  private final String address;
  private volatile BooleanSupplier ready = () -> false;

  HttpPort(String host, int port, @Nullable SslContext tls, int maxConnections, Duration limit)
      throws IOException {
    add("/metrics", (request, channel) -> scraper.execute(() -> scrape(channel)));
    addCheck("live", () -> true);
    addCheck("ready", () -> ready.getAsBoolean());
    var connections = new Semaphore(maxConnections);
    ChannelFuture binding =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  @SuppressWarnings("FutureReturnValueIgnored")
                  protected void initChannel(Channel channel) {
                    if (connections.tryAcquire()) {
                      channel.closeFuture().addListener(closed -> connections.release());
                      new HttpConnection(HttpPort.this::route, limit).install(channel, tls);
                    } else {
                      channel.close();
                    }
                  }
                })
            .bind(new InetSocketAddress(host, port))
            .awaitUninterruptibly();
    if (!binding.isSuccess()) {
      close();
      throw new IOException(binding.cause().getMessage(), binding.cause());
    }
    var bound = (InetSocketAddress) binding.channel().localAddress();
    String name = bound.getAddress().isAnyLocalAddress() ? "127.0.0.1" : host;
    address = HostAndPort.fromParts(name, bound.getPort()).toString();
    scheme = tls == null ? "http" : "https";
  }

  /** Serves at once, as live and not ready. */
  public static HttpPort open(String host, int port) throws IOException {
    return open(host, port, null);
  }

  public static HttpPort open(String host, int port, @Nullable SslContext tls) throws IOException {
    return new HttpPort(host, port, tls, MAX_CONNECTIONS, REQUEST_LIMIT);
  }

  /**
   * Serves every path that starts with this one, unless a longer one matches.
   *
   * @param handler runs on the event loop, so it must not block, and the request's body is freed
   *     when it returns. Then or later, from any thread, it must write one response to the channel
   *     or close it.
   */
  public void add(String path, BiConsumer<FullHttpRequest, Channel> handler) {
    routes.put(path, handler);
  }

  /** Answers every path that has no handler with a refusal. */
  public void refuseOthers(String reason) {
    add("/", (request, channel) -> reply(channel, 403, reason));
  }

  /** The condition is tested on the event loop, so it must not block. */
  public void readyWhen(BooleanSupplier condition) {
    ready = condition;
  }

  public String address() {
    return address;
  }

  public String url() {
    return scheme + "://" + address + "/";
  }

  private void route(FullHttpRequest request, Channel channel) {
    String path = path(request);
    if (path == null) {
      reply(channel, 400, "bad request");
      return;
    }
    for (var route : routes.entrySet()) {
      if (path.startsWith(route.getKey())) {
        route.getValue().accept(request, channel);
        return;
      }
    }
    reply(channel, 404, "not found");
  }

  /** Returns null if the request is malformed. */
  private static @Nullable String path(FullHttpRequest request) {
    try {
      return request.decoderResult().isSuccess() ? URI.create(request.uri()).getPath() : null;
    } catch (IllegalArgumentException malformed) {
      return null;
    }
  }

  private void addCheck(String name, BooleanSupplier check) {
    String path = "/health/" + name;
    add(
        path,
        (request, channel) -> {
          if (!path.equals(path(request))) {
            reply(channel, 404, "not found");
          } else if (check.getAsBoolean()) {
            reply(channel, 200, name);
          } else {
            reply(channel, 503, "not " + name);
          }
        });
  }

  /** Runs off the event loop, since a gauge may read a file or wait for a lock. */
  private void scrape(Channel channel) {
    try {
      reply(channel, 200, metrics.text().strip());
    } catch (RuntimeException e) {
      channel.pipeline().fireExceptionCaught(e);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private static void reply(Channel channel, int status, String line) {
    var response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1,
            HttpResponseStatus.valueOf(status),
            Unpooled.wrappedBuffer((line + "\n").getBytes(UTF_8)));
    response.headers().set("Content-Type", "text/plain; charset=utf-8");
    response.headers().set("Cache-Control", "no-store");
    channel.writeAndFlush(response);
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 0, TimeUnit.SECONDS).awaitUninterruptibly();
    scraper.shutdownNow();
    metrics.close();
  }
}

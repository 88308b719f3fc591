package dev.outcry.server.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.CodecException;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.flow.FlowControlHandler;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.timeout.WriteTimeoutHandler;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One client's connection, which is served one request at a time.
 *
 * <p>Nothing is read between a request's arrival and the end of its response. Handlers answer from
 * any thread, so otherwise responses to pipelined requests could overtake each other, and a client
 * that sends without reading could fill the heap with them.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class HttpConnection extends ChannelDuplexHandler {
  private static final Logger LOG = LoggerFactory.getLogger(HttpConnection.class);
  private static final int WRITE_LIMIT_SECONDS = 15;

  /** The limit on each of the request line, the headers and the body. */
  private static final int MAX_PART_BYTES = 64 << 10;

  private final BiConsumer<FullHttpRequest, Channel> handler;
  private final Duration requestLimit;
  private Future<?> deadline = new CompletableFuture<>();
  private HttpVersion version = HttpVersion.HTTP_1_1;
  private boolean keepAlive;

  /** The connection is closed whenever a whole request takes longer than the limit to arrive. */
  HttpConnection(BiConsumer<FullHttpRequest, Channel> handler, Duration requestLimit) {
    this.handler = handler;
    this.requestLimit = requestLimit;
  }

  void install(Channel channel, @Nullable SslContext tls) {
    if (tls != null) {
      channel.pipeline().addLast(tls.newHandler(channel.alloc()));
    }
    channel
        .pipeline()
        .addLast(
            new WriteTimeoutHandler(WRITE_LIMIT_SECONDS),
            new HttpServerCodec(MAX_PART_BYTES, MAX_PART_BYTES, MAX_PART_BYTES),
            new FlowControlHandler(),
            new HttpServerKeepAliveHandler(),
            new HttpObjectAggregator(MAX_PART_BYTES, true),
            this);
    channel.closeFuture().addListener(closed -> deadline.cancel(false));
    awaitRequest(channel);
  }

  private void awaitRequest(Channel channel) {
    if (channel.isActive()) {
      deadline =
          channel
              .eventLoop()
              .schedule(() -> channel.close(), requestLimit.toMillis(), TimeUnit.MILLISECONDS);
      channel.config().setAutoRead(true);
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    var request = (FullHttpRequest) message;
    deadline.cancel(false);
    context.channel().config().setAutoRead(false);
    version = request.protocolVersion();
    keepAlive = request.decoderResult().isSuccess() && HttpUtil.isKeepAlive(request);
    try {
      handler.accept(request, context.channel());
    } finally {
      request.release();
    }
  }

  /** Adds the headers that frame a response, so that no handler has to. */
  @Override
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    if (message instanceof HttpResponse response) {
      response.headers().set("Date", Date.from(Instant.now()));
      response.headers().set("Connection", keepAlive ? "keep-alive" : "close");
      if (response instanceof FullHttpResponse whole) {
        HttpUtil.setContentLength(whole, whole.content().readableBytes());
      } else {
        HttpUtil.setTransferEncodingChunked(response, !version.equals(HttpVersion.HTTP_1_0));
      }
    }
    context.write(message, promise);
    if (message instanceof LastHttpContent) {
      // As a task of its own, so that the next request is not handled inside this one's write.
      promise.addListener(
          written -> context.executor().execute(() -> awaitRequest(context.channel())));
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    boolean causedByClient =
        cause instanceof IOException
            || cause instanceof CodecException
            || cause instanceof ChannelException;
    if (!causedByClient) {
      LOG.warn("An HTTP request failed", cause);
    }
    context.close();
  }
}

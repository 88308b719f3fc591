package dev.outcry.console.web;

import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The trading screen, to be served at {@code /}. It has no rights of its own: each call goes to the
 * gateway under the key that the browser sent. Between calls it holds no subscription or thread.
 */
public final class WebPage implements BiConsumer<FullHttpRequest, Channel> {
  /** How many pages can watch at once. */
  public static final int MAX_VIEWERS = 64;

  private static final int MAX_CALLS_AT_ONCE = 64;
  private static final int MAX_HISTORY_CALLS_AT_ONCE = 32;
  private static final Pattern FILE_PATH = Pattern.compile("(?:/[a-z-]{1,32}){1,2}\\.([a-z]+)");
  private static final Map<String, String> FILE_TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private final Semaphore viewers = new Semaphore(MAX_VIEWERS);
  private final Semaphore calls = new Semaphore(MAX_CALLS_AT_ONCE);

  /** Counted apart, so that calls that wait for the database cannot crowd out orders. */
  private final Semaphore historyCalls = new Semaphore(MAX_HISTORY_CALLS_AT_ONCE);

  /** Runs the SDK's calls, which block. The semaphores bound how many threads it needs. */
  private final Executor workers =
      Executors.newCachedThreadPool(new DefaultThreadFactory("outcry-web", true));

  private final Supplier<OutcryClient> connection;
  private final Collection<String> hostNames;

  /**
   * Makes the handler.
   *
   * @param connection gives the client whose connections each call borrows. Its key is never used.
   * @param hostNames by which browsers may ask for the page, besides localhost and IP addresses
   */
  public WebPage(Supplier<OutcryClient> connection, Collection<String> hostNames) {
    this.connection = connection;
    this.hostNames = hostNames.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public void accept(FullHttpRequest request, Channel channel) {
    var call = new HttpCall(request, channel);
    boolean stream = call.path().equals("/api/stream");
    Semaphore permits = stream ? viewers : HistoryApi.serves(call) ? historyCalls : calls;
    if (permits.tryAcquire()) {
      workers.execute(() -> answer(call, stream).whenComplete((sent, error) -> permits.release()));
    } else {
      call.fail(new HttpFailure(429, stream ? "too many pages are open" : "the server is busy"));
    }
  }

  /** The result completes once the whole answer has been sent, or the client has gone. */
  private CompletableFuture<Void> answer(HttpCall call, boolean stream) {
    try {
      call.requireHost(hostNames);
      if (!call.path().startsWith("/api/")) {
        return serveFile(call);
      }
      call.requireSameOrigin();
      OutcryClient client = clientFor(call.key());
      if (stream) {
        return ViewerStream.serve(call, client, workers);
      }
      try (client) {
        return call.replyJson(
            200,
            HistoryApi.serves(call)
                ? HistoryApi.answer(call, client.history())
                : UnaryApi.answer(call, client));
      }
    } catch (Throwable e) {
      return call.fail(e);
    }
  }

  private OutcryClient clientFor(String key) {
    OutcryClient shared = connection.get();
    try {
      return key.isEmpty() ? shared.withoutApiKey() : shared.withApiKey(key);
    } catch (OutcryException malformed) {
      throw new HttpFailure(401, String.valueOf(malformed.getMessage()));
    }
  }

  /** Serves one of the page's own files, from the class path. */
  private static CompletableFuture<Void> serveFile(HttpCall call) throws IOException {
    String path = call.path().equals("/") ? "/index.html" : call.path();
    Matcher parts = FILE_PATH.matcher(path);
    String type = parts.matches() ? FILE_TYPES.get(parts.group(1)) : null;
    try (InputStream file =
        type == null ? null : WebPage.class.getResourceAsStream("page" + path)) {
      if (type == null || file == null) {
        throw new HttpFailure(404, "not found");
      }
      call.requireMethod("GET", "HEAD");
      return call.reply(200, type, file.readAllBytes());
    }
  }
}

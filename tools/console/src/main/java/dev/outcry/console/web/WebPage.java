package dev.outcry.console.web;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Collection;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The trading screen, to be served at {@code /}. It has no rights of its own: each call goes to the
 * gateway under the key that the browser sent. Between calls it holds no subscription or thread.
 */
public final class WebPage implements HttpHandler {
  /** How many pages can watch at once. */
  public static final int MAX_VIEWERS = 64;

  private static final int MAX_CALLS_AT_ONCE = 64;

  /** The most threads that the page keeps busy. The server needs more, for its other paths. */
  public static final int MAX_THREADS = MAX_VIEWERS + MAX_CALLS_AT_ONCE;

  private final Semaphore viewers = new Semaphore(MAX_VIEWERS);
  private final Semaphore calls = new Semaphore(MAX_CALLS_AT_ONCE);
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(1, WebPage::timerThread);
  private final Supplier<OutcryClient> connection;
  private final OriginCheck origins;

  /**
   * Makes the handler.
   *
   * @param connection gives the client whose connections each call borrows. Its key is never used.
   * @param hostNames by which browsers may ask for the page, besides localhost and IP addresses
   */
  public WebPage(Supplier<OutcryClient> connection, Collection<String> hostNames) {
    this.connection = connection;
    this.origins = new OriginCheck(hostNames);
    timer.setRemoveOnCancelPolicy(true);
    timer.setKeepAliveTime(1, TimeUnit.MINUTES);
    timer.allowCoreThreadTimeOut(true);
  }

  private static Thread timerThread(Runnable task) {
    var thread = new Thread(task, "outcry-web-timer");
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    var call = new HttpCall(exchange, timer);
    boolean stream = call.path().equals("/api/stream");
    Semaphore room = stream ? viewers : calls;
    if (!room.tryAcquire()) {
      call.refuse(new HttpFailure(429, stream ? "too many pages are open" : "the server is busy"));
      return;
    }
    try {
      route(call, stream);
    } catch (HttpFailure refusal) {
      call.refuse(refusal);
    } catch (OutcryException failure) {
      call.refuse(HttpFailure.of(failure));
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the server is stopping");
    } finally {
      room.release();
    }
  }

  private void route(HttpCall call, boolean stream) throws IOException, InterruptedException {
    origins.checkHost(call);
    if (!call.path().startsWith("/api/")) {
      StaticFiles.serve(call);
      return;
    }
    origins.checkOrigin(call);
    try (OutcryClient client = clientFor(call.key())) {
      if (stream) {
        call.requireMethod("GET");
        new ViewerStream(client, call.parameter("symbol"), call.parameter("account")).stream(call);
      } else {
        call.replyJson(200, UnaryApi.to(call, client));
      }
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
}

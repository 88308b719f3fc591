package dev.outcry.tests.cluster;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Forwards a port to another, and can delay or hold up either direction. Thread-safe. */
final class TcpProxy implements AutoCloseable {
  private static final int BUFFER_BYTES = 64 << 10;

  /** One direction of every connection. */
  static final class Direction {
    private boolean held;
    private volatile Duration delay = Duration.ZERO;

    /** Held bytes arrive after the release, as they do when TCP resends them. */
    synchronized void hold(boolean held) {
      this.held = held;
      notifyAll();
    }

    private synchronized void awaitRelease() throws InterruptedException {
      while (held) {
        wait();
      }
    }
  }

  final Direction toServer = new Direction();
  final Direction toCaller = new Direction();

  private final InetSocketAddress server;
  private final ServerSocket listener;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  TcpProxy(InetSocketAddress address, InetSocketAddress server) {
    this.server = server;
    try {
      listener = new ServerSocket(address.getPort(), 0, address.getAddress());
    } catch (IOException e) {
      throw new UncheckedIOException("cannot listen on " + address, e);
    }
    inBackground(
        () -> {
          while (!listener.isClosed()) {
            Socket caller = listener.accept();
            sockets.add(caller);
            inBackground(() -> forward(caller));
          }
          return null;
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  /** Makes bytes wait for at least this long, and at most twice as long. */
  void delay(Duration delay) {
    toServer.delay = delay;
    toCaller.delay = delay;
  }

  private Void forward(Socket caller) throws IOException, InterruptedException {
    var callee = new Socket();
    sockets.add(callee);
    try (caller;
        callee) {
      toServer.awaitRelease();
      toCaller.awaitRelease();
      callee.connect(server);
      inBackground(() -> copy(callee, caller, toCaller));
      return copy(caller, callee, toServer);
    } finally {
      sockets.remove(caller);
      sockets.remove(callee);
    }
  }

  private static Void copy(Socket from, Socket to, Direction direction)
      throws IOException, InterruptedException {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      InputStream in = from.getInputStream();
      byte[] buffer = new byte[BUFFER_BYTES];
      for (int count = read(in, buffer); count > 0; count = read(in, buffer)) {
        // All that has come shares one delay, or the delay would also limit the bandwidth.
        byte[] rest = in.readNBytes(count == buffer.length ? in.available() : 0);
        if (!direction.delay.isZero()) {
          Thread.sleep(direction.delay.toMillis());
        }
        direction.awaitRelease();
        to.getOutputStream().write(buffer, 0, count);
        to.getOutputStream().write(rest);
      }
      // The end of a connection does not cross a cut either.
      direction.awaitRelease();
    }
    return null;
  }

  private static int read(InputStream in, byte[] buffer) {
    try {
      return in.read(buffer);
    } catch (IOException reset) {
      return -1;
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A task ends by failing, once a socket is closed.
  private void inBackground(Callable<Void> task) {
    threads.submit(task);
  }

  @Override
  public void close() {
    threads.shutdownNow();
    try {
      listener.close();
      for (Socket socket : sockets) {
        socket.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

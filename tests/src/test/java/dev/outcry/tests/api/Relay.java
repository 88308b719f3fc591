package dev.outcry.tests.api;

import dev.outcry.client.OutcryClient;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.SharedExchange;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;

/**
 * Forwards a loopback port to the shared gateway or another server, and can cut what passes
 * through.
 */
public final class Relay implements AutoCloseable {
  private final ServerSocket door;
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private volatile boolean blocked;

  public Relay() {
    this(SharedExchange.get().grpc());
  }

  public Relay(String address) {
    try {
      door = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    int target = Integer.parseInt(address.replaceAll(".*:", ""));
    inBackground(
        () -> {
          while (!door.isClosed()) {
            forward(door.accept(), target);
          }
          return null;
        });
  }

  public String address() {
    return "127.0.0.1:" + door.getLocalPort();
  }

  OutcryClient connect() {
    return OutcryClient.builder()
        .gateways(List.of(address()))
        .timeout(Endpoints.PATIENCE)
        .connect();
  }

  private synchronized void forward(Socket near, int target) throws IOException {
    if (blocked) {
      near.close();
      return;
    }
    Socket far = new Socket(InetAddress.getLoopbackAddress(), target);
    sockets.addAll(List.of(near, far));
    copy(near, far);
    copy(far, near);
  }

  private static void copy(Socket from, Socket to) throws IOException {
    to.setTcpNoDelay(true);
    inBackground(
        () -> {
          try (from;
              to) {
            return from.getInputStream().transferTo(to.getOutputStream());
          }
        });
  }

  /** Drops every connection, and takes no new one until {@link #mend}. */
  public synchronized void cut() {
    blocked = true;
    try {
      for (Socket socket : sockets) {
        socket.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    sockets.clear();
  }

  public void mend() {
    blocked = false;
  }

  /** A task ends by failing when its socket is closed, which the future absorbs. */
  private static void inBackground(Callable<?> task) {
    Thread thread = new Thread(new FutureTask<>(task), "relay");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    door.close();
    cut();
  }
}

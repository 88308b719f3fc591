package dev.outcry.server.process;

import com.google.common.base.Throwables;
import com.google.common.net.HostAndPort;
import dev.outcry.runtime.FatalException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** The default ports, and the opening of a port with a clear error if that fails. */
public final class Ports {
  public static final String LOOPBACK = "127.0.0.1";
  public static final int GRPC = 7700;
  public static final int HTTP = 7780;
  public static final int KAFKA = 7792;
  public static final int MAX = 65_535;

  private Ports() {}

  /** Starts something on a port. */
  public interface Listener<T> {
    T listen(int port) throws IOException;
  }

  /** Starts the listener. If the port is taken, the error names the flag that changes it. */
  public static <T> T listen(String host, int port, String flag, Listener<T> listener) {
    try {
      return listener.listen(port);
    } catch (IOException e) {
      String cause = String.valueOf(Throwables.getRootCause(e).getMessage());
      if (cause.contains("already in use")) {
        cause = "the port is already in use; choose another with " + flag;
      }
      throw new FatalException("cannot listen on " + join(host, port) + ": " + cause);
    }
  }

  /** If no port was chosen and the default is taken, uses a free one, so servers can coexist. */
  static <T> T listenOrFallBack(
      String host, @Nullable Integer chosen, int defaultPort, String flag, Listener<T> listener) {
    if (chosen != null) {
      return listen(host, chosen, flag, listener);
    }
    try {
      return listener.listen(defaultPort);
    } catch (IOException taken) {
      return listen(host, 0, flag, listener);
    }
  }

  public static String join(String host, int port) {
    return HostAndPort.fromParts(host, port).toString();
  }

  /** Returns the HOST:PORT by which this machine reaches a server that listens there. */
  public static String localAddress(String host, int port) {
    return join(isWildcard(host) ? LOOPBACK : host, port);
  }

  /** Returns whether the host stands for every address of this machine, as 0.0.0.0 does. */
  public static boolean isWildcard(String host) {
    InetAddress address = new InetSocketAddress(host, 0).getAddress();
    return address != null && address.isAnyLocalAddress();
  }
}

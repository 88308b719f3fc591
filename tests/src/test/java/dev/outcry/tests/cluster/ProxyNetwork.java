package dev.outcry.tests.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A network that needs no root, since every link is a proxy in the test's process.
 *
 * <p>Nodes learn each other's addresses from Kafka, so all are told the same ones. Each server
 * therefore calls itself localhost, and each JVM has a hosts file that gives that name a loopback
 * address of its own, where its proxies listen on the servers' ports.
 */
public final class ProxyNetwork implements Network {
  private static final String CLIENT_PROXIES = "127.0.1.1";

  private record Link(Host caller, Host server, TcpProxy proxy) {}

  private final Path folder;
  private final Host client = Host.loopback(List.of());
  private final Map<Host, String> proxyAddresses = new HashMap<>();
  private final List<Link> links = new ArrayList<>();

  /** Keeps the hosts files in this folder. */
  public ProxyNetwork(Path folder) {
    this.folder = folder;
    proxyAddresses.put(client, CLIENT_PROXIES);
  }

  /** Returns whether loopback has more than one address, as on Linux but not on macOS. */
  public static boolean isPossible() {
    try (var probe = new ServerSocket(0, 1, InetAddress.getByName(CLIENT_PROXIES))) {
      return probe.isBound();
    } catch (IOException refused) {
      return false;
    }
  }

  @Override
  public Host addHost(List<Integer> ports) {
    String address = "127.0." + (proxyAddresses.size() + 1) + ".1";
    Path hostsFile = folder.resolve("hosts-" + address);
    try {
      Files.writeString(hostsFile, address + " localhost\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    var host =
        new Host(
            "localhost",
            CLIENT_PROXIES,
            ports,
            List.of("env", "OUTCRY_ADVERTISED_HOST=localhost", "OUTCRY_HTTP_PORT=0"),
            List.of("-Djdk.net.hosts.file=" + hostsFile));
    proxyAddresses.keySet().forEach(other -> link(other, host));
    proxyAddresses.put(host, address);
    proxyAddresses.keySet().forEach(other -> link(host, other));
    return host;
  }

  private void link(Host caller, Host server) {
    for (int port : server.ports()) {
      var proxy =
          new TcpProxy(
              new InetSocketAddress(proxyAddresses.get(caller), port),
              new InetSocketAddress(Host.LOOPBACK, port));
      links.add(new Link(caller, server, proxy));
    }
  }

  @Override
  public Host client() {
    return client;
  }

  @Override
  public void drop(Collection<Host> from, Collection<Host> to) {
    between(from, to).forEach(proxy -> proxy.toServer.hold(true));
    between(to, from).forEach(proxy -> proxy.toCaller.hold(true));
  }

  @Override
  public void slow(Collection<Host> callers, Collection<Host> servers, Duration delay) {
    between(callers, servers).forEach(proxy -> proxy.delay(delay));
  }

  private Stream<TcpProxy> between(Collection<Host> callers, Collection<Host> servers) {
    return links.stream()
        .filter(link -> callers.contains(link.caller) && servers.contains(link.server))
        .map(Link::proxy);
  }

  @Override
  public void heal() {
    for (Link link : links) {
      link.proxy.delay(Duration.ZERO);
      link.proxy.toServer.hold(false);
      link.proxy.toCaller.hold(false);
    }
  }

  @Override
  public void close() {
    links.forEach(link -> link.proxy.close());
  }
}

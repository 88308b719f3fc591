package dev.outcry.tests.cluster;

import static java.util.stream.Collectors.joining;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/**
 * Gives each server a Linux network namespace, which needs root. They meet on a bridge in one more
 * namespace, whose firewall drops the packets of a cut. This machine gains only a link to that
 * bridge, and the namespaces have no route beyond it.
 */
public final class NamespaceNetwork implements Network {
  private static final int HTTP_PORT = 7780;

  /**
   * Starts the name of each namespace, and is the name of the bridge's and of this machine's link.
   */
  final String name = "outcry%08x".formatted(ThreadLocalRandom.current().nextInt());

  private final String subnet = unusedSubnet();
  private final Host client = new Host(subnet + 1, subnet + 1, List.of(), List.of(), List.of());
  private final Janitor janitor = new Janitor();
  private final Map<Host, String> namespaces = new HashMap<>();
  private final List<TcpProxy> proxies = new ArrayList<>();
  private final List<Host> slowed = new ArrayList<>();

  public NamespaceNetwork() {
    addNamespace(name);
    janitor.atEnd("ip link delete " + name);
    Shell.run(
        """
        hub=%s
        ip -n $hub link add name hub up type bridge
        ip link add name $hub type veth peer name client netns $hub
        ip -n $hub link set dev client master hub up
        ip address add %s/24 dev $hub
        ip link set dev $hub up
        """
            .formatted(name, client.name()));
    heal();
  }

  /** Returns why this machine cannot make such a network, if it cannot. */
  public static Optional<String> obstacle() {
    return Shell.failureOf(
        "unshare --net sh -ec 'ip link add type veth; ip link add type bridge; nft add table bridge t'");
  }

  /** Returns the start of 256 addresses from 198.18.0.0/15, which is reserved for test networks. */
  private static String unusedSubnet() {
    String routes = Shell.run("ip -4 route show table all");
    int first = ThreadLocalRandom.current().nextInt(512);
    return IntStream.range(first, first + 512)
        .mapToObj(n -> "198.%s.%s.".formatted(18 + n / 256 % 2, n % 256))
        .filter(start -> !routes.contains(start))
        .findFirst()
        .orElseThrow();
  }

  private void addNamespace(String namespace) {
    janitor.atEnd(
        "ip netns pids %1$s | xargs -r kill -9; ip netns delete %1$s".formatted(namespace));
    Shell.run("ip netns add " + namespace);
  }

  @Override
  public Host addHost(List<Integer> ports) {
    int number = namespaces.size() + 2;
    String namespace = name + "-" + number;
    String address = subnet + number;
    addNamespace(namespace);
    Shell.run(
        """
        hub=%s own=%s port=host%s
        ip -n $hub link add name $port type veth peer name eth0 netns $own
        ip -n $hub link set dev $port master hub up
        ip -n $own address add %s/24 dev eth0
        ip -n $own link set dev eth0 up
        ip -n $own link set dev lo up
        """
            .formatted(name, namespace, number, address));
    List<String> prefix =
        Run.words(
            "nsenter",
            "--net=/var/run/netns/" + namespace,
            "env",
            "OUTCRY_HOST=" + address,
            "OUTCRY_INSECURE=true",
            "OUTCRY_HTTP_PORT=" + HTTP_PORT);
    var host = new Host(address, address, ports, prefix, List.of());
    namespaces.put(host, namespace);
    return host;
  }

  @Override
  public Host client() {
    return client;
  }

  @Override
  public void drop(Collection<Host> from, Collection<Host> to) {
    nft(
        name,
        "add rule bridge faults cuts ip saddr { %s } ip daddr { %s } drop"
            .formatted(addresses(from), addresses(to)));
  }

  private static String addresses(Collection<Host> hosts) {
    return hosts.stream().map(Host::name).collect(joining(", "));
  }

  /**
   * Not every kernel can delay packets, so this diverts new connections to a proxy. Open ones
   * cannot be diverted, and are reset, as the diverted ones are by the heal.
   */
  @Override
  public void slow(Collection<Host> callers, Collection<Host> servers, Duration delay) {
    var rules =
        new StringBuilder(
            """
            add table ip slow
            add chain ip slow divert { type nat hook output priority -100; }
            add chain ip slow direct { type filter hook output priority 0; }
            """);
    for (Host server : servers) {
      for (int port : server.ports()) {
        var proxy =
            new TcpProxy(
                new InetSocketAddress(client.name(), 0),
                new InetSocketAddress(server.name(), port));
        proxy.delay(delay);
        proxies.add(proxy);
        rules.append(
            """
            add rule ip slow divert ip daddr %1$s tcp dport %2$s dnat to %3$s:%4$s
            add rule ip slow direct ip daddr %1$s tcp dport %2$s reject with tcp reset
            """
                .formatted(server.name(), port, client.name(), proxy.port()));
      }
    }
    callers.forEach(caller -> nft(namespaces.get(caller), rules.toString()));
    slowed.addAll(callers);
  }

  @Override
  public void heal() {
    // While the diversion stands, the callers hear that their connections have ended.
    proxies.forEach(TcpProxy::close);
    proxies.clear();
    slowed.forEach(caller -> nft(namespaces.get(caller), "flush ruleset"));
    slowed.clear();
    nft(
        name,
        """
        flush ruleset
        add table bridge faults
        add chain bridge faults cuts { type filter hook forward priority 0; }
        add rule bridge faults cuts tcp dport %1$s accept
        add rule bridge faults cuts tcp sport %1$s accept
        """
            .formatted(HTTP_PORT));
  }

  private static void nft(String namespace, String commands) {
    Shell.run("echo %s | ip netns exec %s nft -f -".formatted(Shell.quote(commands), namespace));
  }

  /** Also kills whatever still runs on its hosts. */
  @Override
  public void close() {
    proxies.forEach(TcpProxy::close);
    janitor.close();
  }
}

package dev.outcry.tests.faults;

import dev.outcry.tests.cluster.Host;
import dev.outcry.tests.cluster.Network;
import dev.outcry.tests.cluster.Server;
import java.time.Duration;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;

/** The faults that befall an exchange's links. A cut is silent: packets just vanish. */
record NetworkFaults(Exchange exchange, Network network) {
  private static final Duration DELAY = Duration.ofMillis(100);

  Fault cutFromAll(Role role) {
    return fault(role, "cut from all", (victim, p) -> network.cut(host(victim), others(victim)));
  }

  /** It loses what it sends if the partition is even, and otherwise what it is sent. */
  Fault cutOneWay(Role role) {
    return fault(
        role,
        "cut one way",
        (victim, partition) -> {
          if (partition % 2 == 0) {
            network.drop(host(victim), others(victim));
          } else {
            network.drop(others(victim), host(victim));
          }
        });
  }

  Fault cutFromKafka(Role role) {
    return fault(
        role, "cut from Kafka", (victim, p) -> network.cut(host(victim), hosts(Role.BROKER)));
  }

  /** A node loses the partition's leader, and that leader loses one of its followers. */
  Fault cutFromOneBroker(Role role) {
    return fault(
        role,
        "cut from one broker",
        (victim, partition) -> {
          Server broker =
              role == Role.BROKER
                  ? exchange.peerOf(role, victim)
                  : exchange.inChargeOf(Role.BROKER, partition);
          network.cut(host(victim), host(broker));
        });
  }

  Fault cutFromGateways(Role role) {
    return fault(
        role, "cut from gateways", (victim, p) -> network.cut(host(victim), hosts(Role.GATEWAY)));
  }

  Fault oneGatewayFromSequencer() {
    return fault(
        Role.GATEWAY,
        "cut from a sequencer",
        (victim, partition) ->
            network.cut(host(victim), host(exchange.inChargeOf(Role.SEQUENCER, partition))));
  }

  Fault allMatchersFromGateways() {
    return fault(
        Role.MATCHER,
        "all cut from gateways",
        (victim, p) -> network.cut(hosts(Role.MATCHER), hosts(Role.GATEWAY)));
  }

  Fault gatewayFromClient() {
    return fault(
        Role.GATEWAY,
        "cut from the client",
        (victim, p) -> network.cut(host(victim), List.of(network.client())));
  }

  /** Slows the links that a node makes to all the servers, or those that they make to a broker. */
  Fault slow(Role role) {
    return fault(
        role,
        "slow links",
        (victim, p) -> {
          List<Host> others = servers().filter(host -> !host.equals(victim.host())).toList();
          if (role == Role.BROKER) {
            network.slow(others, host(victim), DELAY);
          } else {
            network.slow(host(victim), others, DELAY);
          }
        });
  }

  private Fault fault(Role role, String harm, ObjIntConsumer<Server> inflict) {
    return new Fault(
        role + ": " + harm,
        role,
        /* ends= */ false,
        (victim, partition) -> {
          inflict.accept(victim, partition);
          return network::heal;
        });
  }

  private static List<Host> host(Server server) {
    return List.of(server.host());
  }

  private List<Host> hosts(Role role) {
    return exchange.all(role).stream().map(Server::host).toList();
  }

  private Stream<Host> servers() {
    return exchange.all().stream().map(Server::host);
  }

  private List<Host> others(Server victim) {
    return Stream.concat(servers(), Stream.of(network.client()))
        .filter(host -> !host.equals(victim.host()))
        .toList();
  }
}

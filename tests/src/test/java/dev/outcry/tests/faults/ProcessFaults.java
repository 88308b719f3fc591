package dev.outcry.tests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.bench.history.PostgresServer;
import dev.outcry.client.OutcryClient;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.LoopDisk;
import dev.outcry.tests.cluster.Program;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.Server;
import dev.outcry.v1.NodeStatus;
import java.util.function.Consumer;
import java.util.function.Function;

/** The faults that befall a process or its disk. */
final class ProcessFaults {
  private ProcessFaults() {}

  static Fault kill(Role role) {
    return ending(role + ": kill -9", role, Server::kill, Server::restart);
  }

  static Fault stop(Role role) {
    return ending(role + ": SIGTERM", role, ProcessFaults::stopCleanly, Server::restart);
  }

  static Fault upgrade(Role role, Program build) {
    return ending(
        role + ": upgrade", role, ProcessFaults::stopCleanly, old -> old.restartAs(build));
  }

  private static void stopCleanly(Server server) {
    Run run = server.stop();
    assertThat(run.status()).as("exit status, after: %s", run.err()).isZero();
  }

  private static Fault ending(
      String name, Role role, Consumer<Server> end, Consumer<Server> start) {
    return new Fault(
        name,
        role,
        /* ends= */ true,
        (victim, partition) -> {
          end.accept(victim);
          return () -> start.accept(victim);
        });
  }

  /** Kills and restarts every server of a role, which leaves only Kafka's files to go on from. */
  static Fault killAll(Exchange exchange, Role role) {
    return ending(
        role + ": kill -9 of all",
        role,
        victim -> {
          exchange.all(role).forEach(Server::kill);
          exchange.all(role).forEach(Server::restart);
          exchange.all(role).forEach(Server::awaitReady);
        },
        victim -> {});
  }

  static Fault freeze(Role role) {
    return lasting(role + ": freeze", role, Server::pause, Server::resume);
  }

  /** It lasts from when the node is safe to stop, and the heal puts the node back to work. */
  static Fault drain(Role role, OutcryClient client) {
    return lasting(
        role + ": drain",
        role,
        node -> client.drain(nameOf(node, client), Endpoints.PATIENCE),
        node -> client.undoDrain(nameOf(node, client)));
  }

  private static String nameOf(Server node, OutcryClient client) {
    return client.clusterStatus().getNodesList().stream()
        .map(NodeStatus::getName)
        .filter(name -> name.endsWith("/" + node.pid()))
        .findAny()
        .orElseThrow(() -> new AssertionError("the cluster's status lacks " + node));
  }

  /** Kafka exits when it cannot write, so the heal is an operator's: make room, and restart. */
  static Fault fullDisk(Function<Server, LoopDisk> disks) {
    return lasting(
        "broker: full disk",
        Role.BROKER,
        broker -> disks.apply(broker).fill(),
        broker -> {
          broker.kill();
          disks.apply(broker).free();
          broker.restart();
        });
  }

  static Fault databaseOutage(PostgresServer database) {
    return lasting(
        "database: crash",
        Role.RECORDER,
        recorder -> database.crash(),
        recorder -> database.start());
  }

  private static Fault lasting(
      String name, Role role, Consumer<Server> begin, Consumer<Server> end) {
    return new Fault(
        name,
        role,
        /* ends= */ false,
        (victim, partition) -> {
          begin.accept(victim);
          return () -> end.accept(victim);
        });
  }
}

package dev.outcry.tests.cluster;

import com.google.common.collect.ImmutableList;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Real processes for one test. Each start verb returns at once, so that servers start side by side;
 * asking a {@link Server} for an address waits for it. Closing kills whatever is left.
 *
 * <pre>{@code
 * try (var cluster = new Cluster(folder)) {
 *   cluster.startBroker();
 *   Server matcher = cluster.startMatcher();
 *   ...
 *   cluster.awaitReady();
 *   matcher.kill().restart().awaitReady();
 * }
 * }</pre>
 */
public final class Cluster implements AutoCloseable {
  /**
   * For a JVM that lives for seconds. The optimising compiler could not repay its cost, and
   * verifying classes is a third of the work of starting.
   */
  public static final ImmutableList<String> QUICK_START =
      ImmutableList.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:-BytecodeVerificationRemote");

  // Below the range that the system hands out, so that no connection takes a killed server's port.
  // Each of the two test JVMs has a part of its own.
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger(
          10_000 * Integer.getInteger("outcry.fork", 1)
              + ThreadLocalRandom.current().nextInt(9_000));

  private final Path folder;
  private final Program program;
  private final List<String> jvmOptions;
  private final Function<List<Integer>, Host> hosts;
  private final List<Server> servers = new CopyOnWriteArrayList<>();
  private final List<Server> brokers = new ArrayList<>();
  private final Thread reaper = new Thread(() -> servers.forEach(Server::kill));
  private Optional<DockerKafka> container = Optional.empty();

  /** Runs the tests' own classes on loopback, and keeps data and logs in this folder. */
  public Cluster(Path folder) {
    this(folder, Server::commandLine, QUICK_START, Host::loopback);
  }

  /** Each broker and node gets a host from {@code hosts}, for the ports that it listens on. */
  public Cluster(
      Path folder, Program program, List<String> jvmOptions, Function<List<Integer>, Host> hosts) {
    this.folder = folder;
    this.program = program;
    this.jvmOptions = jvmOptions;
    this.hosts = hosts;
    Runtime.getRuntime().addShutdownHook(reaper);
  }

  /** Starts any command. */
  public Server start(Object... arguments) {
    return launch(Host.loopback(List.of()), Run.words(arguments), new Object[0]);
  }

  /** Starts a whole exchange in one process, which later nodes join. */
  public Server startExchange(Object... flags) {
    List<String> command =
        Run.words(
            "start",
            "--data",
            folder.resolve("exchange"),
            "--port",
            freePort(),
            "--kafka-port",
            freePort(),
            "--http-port",
            freePort());
    Server exchange = launch(Host.loopback(List.of()), command, flags);
    brokers.add(exchange);
    return exchange;
  }

  public Server startBroker(Object... flags) {
    return startBrokerOn(addHost(1), flags);
  }

  private Server startBrokerOn(Host host, Object... flags) {
    Path data = brokerData(brokers.size() + 1);
    Server broker = launch(host, Run.words("broker", "--data", data, "--port", host.port()), flags);
    brokers.add(broker);
    return broker;
  }

  /** Returns the data folder that a broker has or will have. They are counted from 1. */
  public Path brokerData(int id) {
    return folder.resolve("broker-" + id);
  }

  /** Starts any Kafka, and returns its processes: one broker, or none if it is in a container. */
  public List<Server> startKafka() {
    container = DockerKafka.startIfAsked();
    return container.isPresent() ? List.of() : List.of(startBroker());
  }

  /** Starts brokers that form one Kafka cluster. */
  public List<Server> startBrokers(int count) {
    List<Host> members = Stream.generate(() -> addHost(2)).limit(count).toList();
    String controllers =
        members.stream()
            .map(host -> host.name() + ":" + host.ports().get(1))
            .collect(Collectors.joining(","));
    return IntStream.rangeClosed(1, count)
        .mapToObj(
            id -> startBrokerOn(members.get(id - 1), "--node-id", id, "--controllers", controllers))
        .toList();
  }

  public Server startSequencer(Object... flags) {
    return startListening("sequencer", flags);
  }

  public Server startMatcher(Object... flags) {
    return launch(addHost(1), Run.words("matcher", "--kafka", kafka()), flags);
  }

  public Server startGateway(Object... flags) {
    return startListening("gateway", flags);
  }

  public Server startRecorder(Object... flags) {
    return launch(addHost(0), Run.words("recorder", "--kafka", kafka()), flags);
  }

  private Server startListening(String role, Object[] flags) {
    Host host = addHost(1);
    return launch(host, Run.words(role, "--kafka", kafka(), "--port", host.port()), flags);
  }

  private Host addHost(int ports) {
    return hosts.apply(Stream.generate(Cluster::freePort).limit(ports).toList());
  }

  /** Waits for every server's ready line. */
  public void awaitReady() {
    servers.forEach(Server::awaitReady);
  }

  /** The brokers' addresses, with commas between. Waits for them. */
  public String kafka() {
    return container
        .map(DockerKafka::address)
        .orElseGet(() -> brokers.stream().map(Server::kafka).collect(Collectors.joining(",")));
  }

  /** A loopback port that nothing listens on, and that this JVM has not handed out before. */
  public static int freePort() {
    for (int tries = 0; ; tries++) {
      try (var probe =
          new ServerSocket(NEXT_PORT.getAndIncrement(), 1, InetAddress.getLoopbackAddress())) {
        return probe.getLocalPort();
      } catch (IOException taken) {
        if (tries == 100) {
          throw new AssertionError("found no free port", taken);
        }
      }
    }
  }

  public static List<String> freeAddresses(int count) {
    return IntStream.range(0, count).mapToObj(i -> "127.0.0.1:" + freePort()).toList();
  }

  private Server launch(Host host, List<String> command, Object[] flags) {
    List<String> arguments = new ArrayList<>(command);
    arguments.addAll(Run.words(flags));
    Path logs = folder.resolve(servers.size() + "-" + command.get(0));
    var server = new Server(logs, host, program, jvmOptions, arguments);
    servers.add(server);
    return server;
  }

  @Override
  public void close() {
    servers.forEach(Server::kill);
    container.ifPresent(DockerKafka::close);
    Runtime.getRuntime().removeShutdownHook(reaper);
  }
}

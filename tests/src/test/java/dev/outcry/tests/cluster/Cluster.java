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
import java.util.stream.Collectors;
import java.util.stream.IntStream;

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
  private final List<String> jvmOptions;
  private final List<Server> servers = new CopyOnWriteArrayList<>();
  private final List<Server> brokers = new ArrayList<>();
  private final Thread reaper = new Thread(() -> servers.forEach(Server::kill));
  private Optional<DockerKafka> container = Optional.empty();

  /** Keeps data and logs in this folder. */
  public Cluster(Path folder) {
    this(folder, QUICK_START);
  }

  /** A cluster to measure, with the launcher's compiler and collector. */
  public static Cluster atFullSpeed(Path folder) {
    return new Cluster(folder, List.of("-XX:+UseParallelGC"));
  }

  private Cluster(Path folder, List<String> jvmOptions) {
    this.jvmOptions = jvmOptions;
    this.folder = folder;
    Runtime.getRuntime().addShutdownHook(reaper);
  }

  /** Starts any command. */
  public Server start(Object... arguments) {
    return launch(Run.words(arguments), new Object[0]);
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
    Server exchange = launch(command, flags);
    brokers.add(exchange);
    return exchange;
  }

  public Server startBroker(Object... flags) {
    Path data = folder.resolve("broker-" + (brokers.size() + 1));
    Server broker = launch(Run.words("broker", "--data", data, "--port", freePort()), flags);
    brokers.add(broker);
    return broker;
  }

  /** Starts any Kafka, and returns its processes: one broker, or none if it is in a container. */
  public List<Server> startKafka() {
    container = DockerKafka.startIfAsked();
    return container.isPresent() ? List.of() : List.of(startBroker());
  }

  /** Starts brokers that form one Kafka cluster. */
  public List<Server> startBrokers(int count) {
    String controllers = String.join(",", freeAddresses(count));
    return IntStream.rangeClosed(1, count)
        .mapToObj(id -> startBroker("--node-id", id, "--controllers", controllers))
        .toList();
  }

  public Server startSequencer(Object... flags) {
    return launch(Run.words("sequencer", "--kafka", kafka(), "--port", freePort()), flags);
  }

  public Server startMatcher(Object... flags) {
    return launch(Run.words("matcher", "--kafka", kafka()), flags);
  }

  public Server startGateway(Object... flags) {
    return launch(Run.words("gateway", "--kafka", kafka(), "--port", freePort()), flags);
  }

  public Server startRecorder(Object... flags) {
    return launch(Run.words("recorder", "--kafka", kafka()), flags);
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

  private Server launch(List<String> command, Object[] flags) {
    List<String> arguments = new ArrayList<>(command);
    arguments.addAll(Run.words(flags));
    var server =
        new Server(folder.resolve(servers.size() + "-" + command.get(0)), jvmOptions, arguments);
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

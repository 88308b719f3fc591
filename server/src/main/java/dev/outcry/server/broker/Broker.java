package dev.outcry.server.broker;

import com.google.common.base.Throwables;
import com.google.common.io.Closer;
import dev.outcry.journal.JournalException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.message.RequestHeaderData;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.controller.Controller;
import org.apache.kafka.controller.ControllerRequestContext;
import org.apache.kafka.raft.QuorumConfig;
import org.slf4j.LoggerFactory;

/** A real Apache Kafka broker and its KRaft controller, in this process. */
public final class Broker implements AutoCloseable {
  /**
   * How long a stopping member of a cluster waits for the controllers to move its partitions to
   * others. With no majority left they never answer, and Kafka's own limit is five minutes.
   */
  private static final Duration HANDOVER_LIMIT = Duration.ofSeconds(8);

  private final Closer parts;
  private final String address;

  private Broker(Closer parts, String address) {
    this.parts = parts;
    this.address = address;
  }

  /**
   * Returns once the broker serves.
   *
   * @throws IOException if it cannot listen
   * @throws JournalException if the data folder is in use or Kafka refuses it
   */
  public static Broker start(BrokerSettings settings) throws IOException {
    return start(settings, DataFolder.lock(settings.data(), "stop it or change --data"));
  }

  /**
   * Opens the folder of a stopped broker on a free loopback port. It creates and formats nothing.
   *
   * @throws JournalException if the folder holds no broker that can run alone, or is in use
   */
  public static Broker reopen(Path folder) throws IOException {
    DataFolder.requireStandalone(folder);
    // Its last run may have had a longer retention than Kafka's default.
    BrokerSettings settings = BrokerSettings.of(folder, Map.of("log.retention.ms", "-1"));
    String advice = "in place of --data, give --kafka with the address in its ready line";
    return start(settings, DataFolder.lock(folder, advice));
  }

  private static Broker start(BrokerSettings settings, DataFolder data) throws IOException {
    Closer parts = Closer.create();
    parts.register(data::close);
    try {
      Listeners listeners = Listeners.bind(settings);
      parts.register(listeners::close);
      startKafka(settings, data, listeners, parts);
      return new Broker(
          parts, Utils.formatAddress(settings.advertisedHost(), listeners.clientPort()));
    } catch (IOException | RuntimeException e) {
      parts.close();
      throw e;
    }
  }

  /** Does what KafkaRaftServer does, with our sockets and a step between controller and broker. */
  private static void startKafka(
      BrokerSettings settings, DataFolder data, Listeners listeners, Closer parts) {
    try {
      data.formatIfNew(settings);
      KafkaConfig config = BrokerConfig.of(settings, data.logs(), listeners);
      var stored =
          KafkaRaftServer.initializeLogDirs(
              config, LoggerFactory.getLogger(KafkaRaftServer.class), "");
      var voters = QuorumConfig.parseVoterConnections(config.quorumConfig().voters());
      var shared =
          new SharedServer(
              config,
              stored._1(),
              Time.SYSTEM,
              new Metrics(),
              CompletableFuture.completedFuture(voters),
              List.of(),
              new StandardFaultHandlerFactory(),
              listeners);
      var controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
      var broker = new BrokerServer(shared);
      parts.register(controller::shutdown);
      controller.startup();
      if (settings.isAlone()) {
        unregisterLastRun(controller.controller(), settings.nodeId());
      }
      parts.register(() -> broker.shutdown(HANDOVER_LIMIT));
      broker.startup();
    } catch (Exception e) {
      throw new JournalException(
          "Kafka cannot start on " + settings.data() + ": " + Throwables.getRootCause(e));
    }
  }

  /**
   * The controller refuses a broker until the session of its last run has ended, in case that one
   * still lives. The lock on the folder proves that it does not.
   */
  private static void unregisterLastRun(Controller controller, int nodeId)
      throws InterruptedException, ExecutionException {
    for (int waitedMs = 0; !controller.isActive() && waitedMs < 60_000; waitedMs += 5) {
      Thread.sleep(5);
    }
    var context =
        new ControllerRequestContext(
            new RequestHeaderData(), KafkaPrincipal.ANONYMOUS, OptionalLong.empty());
    try {
      controller.unregisterBroker(context, nodeId).get();
    } catch (ExecutionException e) {
      boolean firstRun = e.getCause() instanceof BrokerIdNotRegisteredException;
      if (!firstRun) {
        throw e;
      }
    }
  }

  /** The HOST:PORT for clients. */
  public String address() {
    return address;
  }

  @Override
  public void close() {
    try {
      parts.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

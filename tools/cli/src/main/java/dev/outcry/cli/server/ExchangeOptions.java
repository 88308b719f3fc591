package dev.outcry.cli.server;

import com.google.common.base.Suppliers;
import dev.outcry.cli.broker.Broker;
import dev.outcry.cli.broker.BrokerSettings;
import dev.outcry.gateway.GatewayNode;
import dev.outcry.gateway.GatewaySettings;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.kafka.JournalSettings;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.matcher.node.MatcherNode;
import dev.outcry.sequencer.SequencerNode;
import dev.outcry.server.http.HttpPort;
import dev.outcry.v1.Instrument;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags and the wiring of a whole exchange in one process. */
final class ExchangeOptions {
  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The folder for the embedded Kafka broker's logs. Created if missing.")
  private @Nullable Path data;

  @Mixin private HostOption host;
  @Mixin private GatewayOptions gateway;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      converter = Addresses.Port.class,
      description = "The HTTP port. Default: " + Addresses.HTTP_PORT + ", or a free one.")
  private @Nullable Integer httpPort;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      converter = Addresses.Port.class,
      description = "The broker's port. Default: " + Addresses.KAFKA_PORT + ", or a free one.")
  private @Nullable Integer kafkaPort;

  @Option(
      names = "--kafka-host",
      paramLabel = "HOST",
      converter = Addresses.Host.class,
      description = "The broker's address, which --host does not change. Default: loopback.")
  private String kafkaHost = Addresses.LOOPBACK;

  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      converter = Addresses.Remote.class,
      description = "Use this Kafka cluster, and no embedded broker.")
  private @Nullable String externalKafka;

  @Mixin private JournalOptions journal;
  @Mixin private SequencerOptions sequencer;
  @Mixin private ClusterTlsOptions clusterTls;
  @Mixin private Exposure exposure;
  @Mixin private PageOptions page;

  /** An exchange that takes orders. */
  record Exchange(
      GatewayNode gateway, String grpc, String kafka, HttpPort http, BooleanSupplier ready) {
    String details() {
      return "grpc=" + grpc + " http=" + http.address() + " kafka=" + kafka;
    }
  }

  /**
   * Starts the parts so that they stop in the order that commands flow through them.
   *
   * @param otherData asked for a folder if one is needed and --data names none
   */
  Exchange start(Services services, Supplier<Path> otherData) throws InterruptedException {
    List<Instrument> instruments = gateway.readInstruments();
    Function<String, JournalSettings> settings =
        externalKafka == null ? journal.checkAlone() : journal.check();
    ClusterTlsOptions.Credentials links = clusterTls.load();
    GatewaySettings listening = gateway.settings(host.name(), links);
    exposure.checkGateway(host.name(), GatewayOptions.hasTls(listening));
    if (externalKafka == null) {
      exposure.checkBroker(kafkaHost);
    } else {
      exposure.checkSequencer(host.name(), links.isOn());
    }
    // Beyond loopback, even this port waits until the keys have been seen.
    HttpPort early = exposure.guards(host.name()) ? null : services.add(openHttp());
    String kafka =
        externalKafka != null
            ? externalKafka
            : services.add(startBroker(data != null ? data : otherData.get())).address();
    KafkaJournal log = services.add(KafkaJournal.open(settings.apply(kafka)));
    exposure.checkKeys(host.name(), log);
    if (externalKafka == null) {
      // After a crash, the broker still counts this process's former nodes as members.
      log.evictAll(MatcherNode.ROLE);
      log.evictAll(SequencerNode.ROLE);
    }
    HttpPort http = early != null ? early : services.add(openHttp());
    MatcherNode matcher = services.addNode("matcher", MatcherNode.start(log));
    // A stopped partition would hold up the start for ever. Later, the others are worth keeping.
    CompletableFuture<JournalException> haltedAtStart = matcher.halted();
    services.failOn(haltedAtStart);
    // Any gateway that can reach Kafka may need to reach this sequencer, and no other.
    SequencerNode sequencing =
        sequencer.start(services, log, externalKafka == null ? kafkaHost : host.name(), 0, links);
    GatewayNode api =
        gateway.start(services, log, listening.beside(sequencing.address()), instruments);
    services.await(GatewayOptions.TRADING, api::isTrading);
    haltedAtStart.cancel(false);
    servePage(services, http, api);
    return new Exchange(
        api,
        GatewayOptions.address(api, host.name()),
        kafka,
        http,
        services.runningAnd(() -> api.isReady() && sequencing.isReady() && matcher.isReady()));
  }

  private void servePage(Services services, HttpPort http, GatewayNode api) {
    if (exposure.guards(host.name())) {
      http.refuseOthers("this port has no TLS to protect your key: serve the page with outcry web");
    } else {
      // The first visitor makes the connection.
      page.serve(
          http,
          host.name(),
          Suppliers.memoize(() -> services.add(GatewayOptions.localClient(api).connect())));
    }
  }

  private HttpPort openHttp() {
    return Addresses.listenOrFallBack(
        host.name(),
        httpPort,
        Addresses.HTTP_PORT,
        "--http-port",
        port -> HttpPort.open(host.name(), port));
  }

  private Broker startBroker(Path folder) {
    String advertised = sequencer.advertised(kafkaHost);
    return Addresses.listenOrFallBack(
        kafkaHost,
        kafkaPort,
        Addresses.KAFKA_PORT,
        "--kafka-port",
        port ->
            Broker.start(
                new BrokerSettings(
                    folder, kafkaHost, port, advertised, 1, List.of(), journal.fsync(), Map.of())));
  }
}

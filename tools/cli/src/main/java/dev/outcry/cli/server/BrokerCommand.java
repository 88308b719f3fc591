package dev.outcry.cli.server;

import dev.outcry.cli.Failure;
import dev.outcry.server.broker.Broker;
import dev.outcry.server.broker.BrokerSettings;
import dev.outcry.server.process.ListenGuard;
import dev.outcry.server.process.Ports;
import dev.outcry.server.process.Services;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "broker", description = "Run the embedded Kafka broker alone.")
public final class BrokerCommand extends RoleCommand {
  private static final Pattern LISTENER = Pattern.compile("://([^,]*):\\d+");

  @Option(
      names = "--data",
      paramLabel = "DIR",
      required = true,
      description = "The folder for Kafka's logs. Created if missing.")
  private Path data;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      converter = Addresses.Port.class,
      description = "The port for Kafka clients. Default: " + Ports.KAFKA + ".")
  private int port = Ports.KAFKA;

  @Mixin private AdvertisedHostOption advertisedHost;

  @Option(
      names = "--controllers",
      paramLabel = "HOST:PORT,...",
      converter = Addresses.Remote.class,
      description = "Form a cluster: a second port of each broker, listed alike on all of them.")
  private @Nullable String controllers;

  @Option(
      names = "--node-id",
      paramLabel = "N",
      description = "This broker's place in --controllers. Default: 1.")
  private int nodeId = 1;

  @Option(names = "--fsync", description = JournalOptions.FSYNC)
  private boolean fsync;

  @Option(
      names = "--override",
      paramLabel = "NAME=VALUE",
      description = "A Kafka broker setting, in place of Outcry's choice. May be repeated.")
  private Map<String, String> overrides = new HashMap<>();

  @Override
  void check(ListenGuard guard) {
    guard.checkBroker();
    BrokerSettings settings = settings();
    String own = controllers == null ? "" : "://" + settings.controllers().get(nodeId - 1);
    LISTENER
        .matcher(overrides.getOrDefault("listeners", own))
        .results()
        .forEach(listener -> guard.forHost(listener.group(1)).checkBroker());
  }

  @Override
  StartedRole startRole(Services services) {
    BrokerSettings settings = settings();
    Broker broker =
        services.add(Ports.listen(host, port, "--port", unused -> Broker.start(settings)));
    return new StartedRole("kafka=" + broker.address(), () -> true);
  }

  private BrokerSettings settings() {
    List<String> members = controllers == null ? List.of() : List.of(controllers.split(",", -1));
    try {
      return new BrokerSettings(
          data, host, port, advertisedHost.orElse(host), nodeId, members, fsync, overrides);
    } catch (IllegalArgumentException e) {
      throw Failure.usage(e.getMessage() + ", its place in --controllers");
    }
  }
}

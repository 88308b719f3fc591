package dev.outcry.cli.server;

import dev.outcry.server.http.HttpPort;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A server with one role. It opens an HTTP port only when asked, so several can share a host. */
abstract class RoleCommand extends ServerCommand {
  @Mixin private HostOption host;
  @Mixin private Exposure exposure;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      converter = Addresses.Port.class,
      description = "Serve health checks and metrics on this port. Default: none.")
  private @Nullable Integer httpPort;

  /** A role that serves: what its ready line says, and how to tell whether it still is ready. */
  record Serving(String details, BooleanSupplier ready) {}

  /** Refuses, before any port is open, an address that is not safe to listen on. */
  abstract void check(Exposure exposure, String host);

  abstract Serving startRole(Services services, String host) throws InterruptedException;

  @Override
  final void start(Services services) throws InterruptedException {
    String name = host.name();
    check(exposure, name);
    if (httpPort == null) {
      announce(startRole(services, name).details());
      return;
    }
    HttpPort http =
        services.add(
            Addresses.listen(name, httpPort, "--http-port", port -> HttpPort.open(name, port)));
    Serving serving = startRole(services, name);
    http.readyWhen(services.runningAnd(serving.ready()));
    announce(serving.details() + " http=" + http.address());
  }
}

package dev.outcry.cli.server;

import dev.outcry.server.http.HttpPort;
import dev.outcry.server.process.ListenGuard;
import dev.outcry.server.process.Ports;
import dev.outcry.server.process.Services;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A server with one role. It opens an HTTP port only when asked, so several can share a host. */
abstract class RoleCommand extends ServerCommand {
  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      converter = Addresses.Port.class,
      description = "Serve health checks and metrics on this port. Default: none.")
  private @Nullable Integer httpPort;

  /** A role that has started: the text of its ready line, and its readiness check. */
  record StartedRole(String details, BooleanSupplier ready) {}

  /** Refuses, before any port is open, an address that is not safe to listen on. */
  abstract void check(ListenGuard guard);

  abstract StartedRole startRole(Services services) throws InterruptedException;

  @Override
  final void start(Services services) throws InterruptedException {
    check(guard());
    if (httpPort == null) {
      announce(startRole(services).details());
      return;
    }
    HttpPort http =
        services.add(
            Ports.listen(host, httpPort, "--http-port", port -> HttpPort.open(host, port)));
    StartedRole role = startRole(services);
    http.readyWhen(services.whileRunning(role.ready()));
    announce(role.details() + " http=" + http.address());
  }
}

package dev.outcry.cli.server;

import dev.outcry.cli.RunsUntilStopped;
import dev.outcry.cli.Subcommand;
import dev.outcry.server.process.ListenGuard;
import dev.outcry.server.process.Ports;
import dev.outcry.server.process.Services;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine.Option;

/** A command that serves until an interrupt or a fault, then stops what it started. */
public abstract class ServerCommand extends Subcommand
    implements Callable<Integer>, RunsUntilStopped {
  @Option(
      names = "--host",
      paramLabel = "HOST",
      converter = Addresses.Host.class,
      description = "The address to listen on. Default: " + Ports.LOOPBACK + ".")
  String host = Ports.LOOPBACK;

  @Option(
      names = "--insecure",
      description = "Listen beyond loopback even without API keys or TLS. Keys still apply.")
  private boolean insecure;

  ServerCommand() {}

  /** Starts serving and calls {@link #announce}. */
  abstract void start(Services services) throws InterruptedException;

  final ListenGuard guard() {
    return new ListenGuard(host, insecure);
  }

  /** Prints the line that scripts wait for: "ready" and then NAME=VALUE pairs. */
  final void announce(String details) {
    out().println(("ready " + details.strip()).strip());
  }

  @Override
  public final Integer call() throws ExecutionException {
    var services = new Services();
    // A signal stops what has started so far, without waiting for the rest of a slow start.
    services.start(() -> start(services));
    try {
      services.stopped().get();
    } catch (InterruptedException stopRequest) {
      services.close();
    }
    return 0;
  }
}

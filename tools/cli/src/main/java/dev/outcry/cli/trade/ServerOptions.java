package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The option that says which exchange a command talks to. */
public final class ServerOptions {
  @Option(
      names = "--server",
      paramLabel = "HOST:PORT",
      split = ",",
      defaultValue = "127.0.0.1:7700",
      description = "The gateway, or several to fail over between. Default: ${DEFAULT-VALUE}.")
  private List<String> gateways = List.of();

  @Mixin private CredentialOptions credentials;

  /** Returns the addresses, as they were typed. */
  public List<String> gateways() {
    return gateways;
  }

  /** Connects, with a timeout that suits a person who is waiting. */
  public OutcryClient connect() {

    try {
      return credentials.builder().gateways(gateways).timeout(Duration.ofSeconds(15)).connect();
    } catch (OutcryException e) {
      throw classify(e);
    }
  }

  /** Connects, runs the action and disconnects. */
  public void use(Consumer<OutcryClient> action) {
    try (OutcryClient client = connect()) {
      action.accept(client);
    } catch (OutcryException e) {
      throw classify(e);
    }
  }

  /** Ignores the failure if it came from an interrupt, which is only a request to stop. */
  public static void rethrowUnlessStopping(OutcryException failure) {
    if (!Thread.currentThread().isInterrupted()) {
      throw failure;
    }
  }

  /** Returns the failure to throw: wrong usage if an argument was at fault. */
  public static RuntimeException classify(OutcryException failure) {
    return failure.code() == Status.Code.INVALID_ARGUMENT
        ? Failure.usage(String.valueOf(failure.getMessage()))
        : failure;
  }
}

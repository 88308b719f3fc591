package dev.outcry.cli.replay;

import dev.outcry.cli.Subcommand;
import dev.outcry.cli.trade.ServerOptions;
import dev.outcry.client.OutcryClient;
import dev.outcry.demo.SimulatedTraders;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

@Command(
    name = "simulate",
    description = "List a few instruments on an exchange and trade them until stopped.")
public final class SimulateCommand extends Subcommand implements Callable<Integer> {
  @Mixin private ServerOptions server;

  @Override
  public Integer call() throws ExecutionException {
    try (OutcryClient client = server.connect();
        SimulatedTraders traders = SimulatedTraders.start(client)) {
      out().println("ready symbols=" + String.join(",", traders.symbols()));
      traders.stopped().get();
    } catch (InterruptedException stopRequest) {
      Thread.currentThread().interrupt();
    }
    return ExitCode.OK;
  }
}

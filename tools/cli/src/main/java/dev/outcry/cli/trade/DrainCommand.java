package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.cli.TypedOnly;
import dev.outcry.client.OutcryClient;
import dev.outcry.wire.Printable;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "drain",
    description = "Move a node's work to the others, and wait until it is safe to stop.",
    footer = "%nA drain lasts until it is undone, or the node restarts.")
public final class DrainCommand extends ExchangeCommand {
  @Parameters(
      index = "0",
      paramLabel = "NODE",
      description = "The node, as 'outcry status' names it.")
  private String node = "";

  @TypedOnly
  @Option(names = "--undo", description = "Put the node back to work. No variable sets this.")
  private boolean undo;

  @Option(
      names = "--wait-seconds",
      paramLabel = "N",
      defaultValue = "120",
      description = "Exit 1 if it still has work after this long. Default: ${DEFAULT-VALUE}.")
  private int waitSeconds;

  @Override
  void check() {
    Failure.requireWithin("--wait-seconds", waitSeconds, 1, 86_400);
  }

  @Override
  void run(OutcryClient client) {
    if (undo) {
      client.undoDrain(node);
      print(Printable.escape(node) + " is back at work");
    } else {
      client.drain(node, Duration.ofSeconds(waitSeconds));
      print(Printable.escape(node) + " is drained, and safe to stop");
    }
  }
}

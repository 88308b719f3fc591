package dev.outcry.cli.trade;

import dev.outcry.cli.Subcommand;
import dev.outcry.client.OutcryClient;
import dev.outcry.replay.print.TextTable;
import java.util.List;
import picocli.CommandLine.Mixin;

/** A command that connects to an exchange, does one thing and prints the result. */
abstract class ExchangeCommand extends Subcommand implements Runnable {
  @Mixin private ServerOptions server;

  /** Checks what can be checked without an exchange. */
  void check() {}

  abstract void run(OutcryClient client);

  @Override
  public final void run() {
    check();
    server.use(this::run);
  }

  final void print(String line) {
    out().println(line);
  }

  final void print(TextTable table) {
    table.lines().forEach(this::print);
  }

  /** Prints the table, or the given line if it has no rows. */
  final void print(TextTable table, String ifEmpty) {
    (table.isEmpty() ? List.of(ifEmpty) : table.lines()).forEach(this::print);
  }
}

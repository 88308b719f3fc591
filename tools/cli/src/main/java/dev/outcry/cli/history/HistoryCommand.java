package dev.outcry.cli.history;

import dev.outcry.cli.Failure;
import picocli.CommandLine.Command;

/** {@code outcry history}. */
@Command(
    name = "history",
    description = "Show past orders, fills, ledger entries, trades and candles.",
    subcommands = {
      OrderLifeCommand.class,
      OrdersCommand.class,
      FillsCommand.class,
      LedgerCommand.class,
      TradesCommand.class,
      CandlesCommand.class
    })
public final class HistoryCommand implements Runnable {
  @Override
  public void run() {
    throw Failure.usage("after 'history', say order, orders, fills, ledger, trades or candles");
  }
}

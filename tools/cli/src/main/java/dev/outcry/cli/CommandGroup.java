package dev.outcry.cli;

import dev.outcry.cli.audit.AuditCommand;
import dev.outcry.cli.audit.PruneCommand;
import dev.outcry.cli.feed.FeedCommand;
import dev.outcry.cli.history.HistoryCommand;
import dev.outcry.cli.history.StatementCommand;
import dev.outcry.cli.keys.KeysCommand;
import dev.outcry.cli.replay.AutotradeCommand;
import dev.outcry.cli.replay.BacktestCommand;
import dev.outcry.cli.replay.ReplayCommand;
import dev.outcry.cli.replay.SimulateCommand;
import dev.outcry.cli.server.BrokerCommand;
import dev.outcry.cli.server.DemoCommand;
import dev.outcry.cli.server.NodeCommand;
import dev.outcry.cli.server.StartCommand;
import dev.outcry.cli.server.WebCommand;
import dev.outcry.cli.trade.AccountCommand;
import dev.outcry.cli.trade.AssetCommand;
import dev.outcry.cli.trade.BalancesCommand;
import dev.outcry.cli.trade.BookCommand;
import dev.outcry.cli.trade.ChangeCommand;
import dev.outcry.cli.trade.DrainCommand;
import dev.outcry.cli.trade.FeesCommand;
import dev.outcry.cli.trade.InstrumentsCommand;
import dev.outcry.cli.trade.LimitsCommand;
import dev.outcry.cli.trade.ListCommand;
import dev.outcry.cli.trade.ListFileCommand;
import dev.outcry.cli.trade.MarketDataCommand;
import dev.outcry.cli.trade.MarketStateCommand;
import dev.outcry.cli.trade.MovementCommand;
import dev.outcry.cli.trade.OrderCommand;
import dev.outcry.cli.trade.PlaceCommand;
import dev.outcry.cli.trade.ReconcileCommand;
import dev.outcry.cli.trade.StatusCommand;
import dev.outcry.cli.trade.SuspensionCommand;
import dev.outcry.cli.watch.MirrorCommand;
import dev.outcry.cli.watch.WatchCommand;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.HelpCommand;

/** Every command, in the groups and the order that --help shows. */
record CommandGroup(String title, List<Class<?>> commands) {
  private static final List<CommandGroup> ALL =
      List.of(
          new CommandGroup(
              "Servers",
              List.of(
                  DemoCommand.class,
                  StartCommand.class,
                  BrokerCommand.class,
                  NodeCommand.RunSequencer.class,
                  NodeCommand.RunMatcher.class,
                  NodeCommand.RunRecorder.class,
                  NodeCommand.RunGateway.class,
                  WebCommand.class)),
          new CommandGroup(
              "Trading",
              List.of(
                  InstrumentsCommand.class,
                  PlaceCommand.Buy.class,
                  PlaceCommand.Sell.class,
                  ChangeCommand.CancelOrder.class,
                  ChangeCommand.ReduceOrder.class,
                  ChangeCommand.AmendOrder.class,
                  ChangeCommand.ReplaceOrder.class,
                  AccountCommand.CancelAll.class,
                  OrderCommand.class,
                  AccountCommand.ShowOrders.class,
                  AccountCommand.ShowPositions.class,
                  AutotradeCommand.class)),
          new CommandGroup(
              "Money",
              List.of(
                  AssetCommand.ShowAssets.class,
                  BalancesCommand.class,
                  MovementCommand.Deposit.class,
                  MovementCommand.Withdraw.class,
                  MovementCommand.ConfirmWithdrawal.class,
                  MovementCommand.VoidWithdrawal.class,
                  MovementCommand.Transfer.class,
                  ReconcileCommand.class)),
          new CommandGroup(
              "Market data",
              List.of(
                  WatchCommand.class,
                  BookCommand.class,
                  MarketDataCommand.ShowQuote.class,
                  MarketDataCommand.ShowVolume.class,
                  MarketDataCommand.ShowImpact.class,
                  MarketDataCommand.ShowTrades.class,
                  MarketDataCommand.ShowTicker.class,
                  MarketDataCommand.ShowCandles.class)),
          new CommandGroup("History", List.of(HistoryCommand.class, StatementCommand.class)),
          new CommandGroup(
              "Operators",
              List.of(
                  StatusCommand.class,
                  DrainCommand.class,
                  KeysCommand.class,
                  AssetCommand.ListAsset.class,
                  ListCommand.class,
                  ListFileCommand.class,
                  MarketStateCommand.Delist.class,
                  MarketStateCommand.SetPhase.class,
                  LimitsCommand.class,
                  FeesCommand.class,
                  SuspensionCommand.Suspend.class,
                  SuspensionCommand.Resume.class,
                  AuditCommand.class,
                  PruneCommand.class)),
          new CommandGroup(
              "Files and feeds",
              List.of(
                  FeedCommand.class,
                  ReplayCommand.class,
                  BacktestCommand.class,
                  SimulateCommand.class,
                  MirrorCommand.class,
                  HelpCommand.class)));

  /** Returns just the named command if there is one, since loading them all slows every start. */
  static List<Class<?>> neededFor(List<String> arguments) {
    if (arguments.equals(List.of("--version"))) {
      return List.of(HelpCommand.class);
    }
    List<Class<?>> all = ALL.stream().flatMap(group -> group.commands().stream()).toList();
    for (Class<?> command : all) {
      if (arguments.indexOf(name(command)) == 0 && command != HelpCommand.class) {
        return List.of(command);
      }
    }
    return all;
  }

  static String describeAll(Help help) {
    var text = new StringBuilder();
    for (CommandGroup group : ALL) {
      Map<String, Help> members = new LinkedHashMap<>();
      group.commands().forEach(c -> members.put(name(c), help.subcommands().get(name(c))));
      text.append(help.createHeading("%n%s:%n", group.title())).append(help.commandList(members));
    }
    return text.toString();
  }

  private static String name(Class<?> command) {
    return command.getAnnotation(Command.class).name();
  }
}

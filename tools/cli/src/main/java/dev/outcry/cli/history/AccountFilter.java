package dev.outcry.cli.history;

import dev.outcry.cli.Failure;
import dev.outcry.cli.trade.AccountOption;
import dev.outcry.cli.trade.Arguments;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that say whose orders, fills or ledger entries to list. */
final class AccountFilter {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--account",
      paramLabel = "NAME",
      defaultValue = AccountOption.DEFAULT,
      converter = Arguments.HolderName.class,
      description = "The account. Default: ${DEFAULT-VALUE}.")
  private String account = "";

  @Option(
      names = "--all-accounts",
      description = "Every account, in one symbol or asset. For operators.")
  private boolean all;

  /** The exchange lists all accounts only within one symbol or asset, which this flag gives. */
  void check(String flag, String value) {
    Failure.require(
        !(isTyped("--account") && isTyped("--all-accounts")),
        "give either --account or --all-accounts");
    Failure.require(!name().isEmpty() || !value.isEmpty(), "--all-accounts needs " + flag);
  }

  /**
   * Returns the account, or an empty string for all. A typed flag overrides the other's variable.
   */
  String name() {
    return all && !isTyped("--account") ? "" : account;
  }

  /** Returns words such as " of account ann", to follow a noun. */
  String owner() {
    return name().isEmpty() ? "" : " of account " + account;
  }

  private boolean isTyped(String flag) {
    return command.commandLine().getParseResult().hasMatchedOption(flag);
  }
}

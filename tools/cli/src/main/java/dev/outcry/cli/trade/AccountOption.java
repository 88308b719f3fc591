package dev.outcry.cli.trade;

import dev.outcry.client.Account;
import dev.outcry.client.OutcryClient;
import picocli.CommandLine.Option;

/** The option that says whose orders a command is about. */
public final class AccountOption {
  public static final String DEFAULT = "me";

  @Option(
      names = "--account",
      paramLabel = "NAME",
      defaultValue = DEFAULT,
      converter = Arguments.AccountName.class,
      description = "The account. Any name will do. Default: ${DEFAULT-VALUE}.")
  private String name = "";

  /** Returns the account, on this exchange. */
  public Account on(OutcryClient client) {
    return client.account(name);
  }
}

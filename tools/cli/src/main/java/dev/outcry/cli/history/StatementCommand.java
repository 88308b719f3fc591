package dev.outcry.cli.history;

import dev.outcry.cli.Failure;
import dev.outcry.cli.trade.Arguments;
import dev.outcry.client.History;
import dev.outcry.client.HistoryRange;
import java.io.IOException;
import java.time.ZonedDateTime;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "statement",
    description =
        "Show an account's opening balances, movements, trades, fees and closing balances.",
    footer = "%nExample: outcry statement ann --from 2027-01 --to 2027-01 --time-zone Europe/Paris")
public final class StatementCommand extends ReportCommand {
  @Parameters(
      index = "0",
      paramLabel = "ACCOUNT",
      converter = Arguments.HolderName.class,
      description = "The account, or _fees for the venue's own.")
  private String account = "";

  @Mixin private RangeOptions rangeOptions;

  @Option(
      names = "--asset",
      paramLabel = "ASSET",
      converter = Arguments.AssetCode.class,
      description = "Only this asset.")
  private String asset = "";

  @Override
  public void run() {
    ZonedDateTime now = ZonedDateTime.now(zone);
    RangeOptions.Period period = rangeOptions.period(now);
    HistoryRange range = rangeOptions.range(period);
    server.use(client -> print(client.history().ledger(account, asset, range), period, now));
  }

  /** Reads the whole ledger first, so that a failure on the way prints no part of a statement. */
  private void print(History.Ledger ledger, RangeOptions.Period period, ZonedDateTime now) {
    try (Statement statement = new Statement()) {
      if (!asset.isEmpty()) {
        statement.include(asset);
      }
      statement.read(ledger.openingBalances(), ledger.entries());
      StatementHeading heading =
          StatementHeading.of(
              account, period, ledger.entries().coverage(), statement.completeUntil(now));
      heading.warnings().forEach(this::warn);
      if (csv) {
        StatementCsv.print(heading, statement, out());
      } else {
        StatementTable.print(heading, statement, out());
      }
    } catch (IOException e) {
      throw Failure.failed("cannot use a temporary file: " + e.getMessage());
    }
  }
}

package dev.outcry.cli.history;

import dev.outcry.replay.print.CsvWriter;
import dev.outcry.v1.LedgerEntry;
import dev.outcry.wire.Amounts;
import dev.outcry.wire.EnumWords;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * Prints a statement as one rectangle of CSV. Balances and totals have columns of their own, so the
 * sum of an asset's amounts is its closing balance less its opening one.
 */
final class StatementCsv {
  private static final String COLUMNS =
      "account,asset,time,kind,amount,balance,total,"
          + LedgerCommand.REFERENCES
          + ",time_zone,note";
  private static final List<String> NO_REFERENCES =
      LedgerCommand.references(LedgerEntry.getDefaultInstance());

  private final StatementHeading heading;
  private final CsvWriter rows;

  private StatementCsv(StatementHeading heading, PrintWriter out) {
    this.heading = heading;
    rows = new CsvWriter(out);
  }

  static void print(StatementHeading heading, Statement statement, PrintWriter out)
      throws IOException {
    var csv = new StatementCsv(heading, out);
    csv.rows.row((Object[]) COLUMNS.split(",", -1));
    for (AssetStatement part : statement.assets()) {
      csv.print(part);
    }
    csv.rows.flush();
  }

  private void print(AssetStatement part) throws IOException {
    var times = new TimeFormat(heading.zone(), true);
    Instant from = heading.from();
    balanceRow(part, from == null ? "" : times.cell(from), "opening", part.opening());
    part.forEachEntry(
        (entry, balance) ->
            row(
                List.of(
                    part.asset(),
                    times.cell(entry.getTimeNs()),
                    EnumWords.of(entry.getKind()),
                    entry.getAmount(),
                    Amounts.format(balance),
                    ""),
                LedgerCommand.references(entry),
                ""));
    part.totals()
        .forEach(
            (kind, total) ->
                row(
                    List.of(
                        part.asset(),
                        "",
                        "total_" + EnumWords.of(kind),
                        "",
                        "",
                        Amounts.format(total)),
                    NO_REFERENCES,
                    ""));
    balanceRow(part, times.cell(heading.to()), "closing", part.closing());
  }

  /** The warnings go beside the balances that they qualify, since the file travels on its own. */
  private void balanceRow(AssetStatement part, String time, String kind, BigDecimal balance) {
    row(
        List.of(part.asset(), time, kind, "", Amounts.format(balance), ""),
        NO_REFERENCES,
        String.join("; ", heading.warnings()));
  }

  private void row(List<String> figures, List<String> references, String note) {
    List<Object> cells = new ArrayList<>(List.of(heading.account()));
    cells.addAll(figures);
    cells.addAll(references);
    cells.addAll(List.of(heading.zone(), note));
    rows.row(cells.toArray());
  }
}

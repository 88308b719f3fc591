package dev.outcry.cli.history;

import dev.outcry.replay.print.RowWriter;
import dev.outcry.replay.print.TableWriter;
import dev.outcry.v1.LedgerEntry;
import dev.outcry.wire.EnumWords;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.StringJoiner;

/** Prints a statement for a person, with a table for each asset. */
final class StatementTable {
  private StatementTable() {}

  static void print(StatementHeading heading, Statement statement, PrintWriter out)
      throws IOException {
    var times = new TimeFormat(heading.zone(), false);
    Instant from = heading.from();
    out.println("Statement of account " + heading.account());
    out.println(
        "From "
            + (from == null ? "the beginning" : times.exact(from))
            + " until "
            + times.exact(heading.to())
            + ", in the time zone "
            + heading.zone());
    heading.warnings().forEach(warning -> out.println("Note: " + warning));
    if (statement.assets().isEmpty()) {
      out.println("\nThe account had no money in this period.");
    }
    for (AssetStatement part : statement.assets()) {
      out.println("\n" + part.asset());
      RowWriter rows = new TableWriter(out, "TIME", "KIND", "AMOUNT", "BALANCE", "DETAIL");
      int places = part.closing().scale();
      rows.row(
          from == null ? "" : times.cell(from),
          "opening balance",
          "",
          part.opening().setScale(places),
          "");
      part.forEachEntry(
          (entry, balance) ->
              rows.row(
                  times.cell(entry.getTimeNs()),
                  EnumWords.of(entry.getKind()).replace('_', ' '),
                  new BigDecimal(entry.getAmount()).setScale(places),
                  balance.setScale(places),
                  detail(entry)));
      part.totals()
          .forEach(
              (kind, total) ->
                  rows.row(
                      "", "total " + EnumWords.of(kind) + "s", total.setScale(places), "", ""));
      rows.row(times.cell(heading.to()), "closing balance", "", part.closing(), "");
      rows.flush();
    }
  }

  private static String detail(LedgerEntry entry) {
    StringJoiner detail = new StringJoiner(", ");
    if (!entry.getSymbol().isEmpty()) {
      detail.add(entry.getSymbol() + " trade " + entry.getTradeId());
    }
    if (entry.hasOrderId()) {
      detail.add("order " + Long.toUnsignedString(entry.getOrderId()));
    }
    if (!entry.getCounterparty().isEmpty()) {
      detail.add((entry.getAmount().startsWith("-") ? "to " : "from ") + entry.getCounterparty());
    }
    if (!entry.getHeld().isEmpty()) {
      detail.add("held " + entry.getHeld());
    }
    if (!entry.getMovementId().isEmpty()) {
      detail.add("id " + entry.getMovementId());
    }
    return detail.toString();
  }
}

package dev.outcry.tests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.AtomicLongMap;
import dev.outcry.client.OutcryClient;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Fill;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;

/**
 * What the history must add up to, going by what a client was told. It is for runs that are too
 * long to keep every report, or to read every row. A lost or doubled row changes a count, and a
 * pair of them would have to agree in every sum.
 */
final class HistoryTotals implements Load.Observer {
  /** Each gives a row for each symbol, with its totals in columns that are named as below. */
  private static final String[] QUERIES = {
    """
    SELECT symbol, count(*) AS orders, sum(sequence) AS sequences, sum(order_id) AS order_ids,
      count(end_reason) AS ended
    FROM orders WHERE reject_reason IS NULL GROUP BY symbol
    """,
    "SELECT symbol, count(*) AS rejected FROM orders WHERE reject_reason IS NOT NULL GROUP BY symbol",
    """
    SELECT symbol, count(*) AS fills, sum(trade_id) AS trade_ids, sum(order_id) AS filled_ids,
      sum(price * quantity) AS notional
    FROM fills GROUP BY symbol
    """,
    "SELECT symbol, 2 * sum(trades) AS candle_fills FROM candles WHERE minutes = 1 GROUP BY symbol"
  };

  private record Total(String symbol, String name) {}

  private final AtomicLongMap<Total> told = AtomicLongMap.create();

  @Override
  public void onReport(Report report) {
    String symbol = report.getOrder().getSymbol();
    switch (report.getType()) {
      case REPORT_TYPE_ACCEPTED -> {
        add(symbol, "orders", 1);
        add(symbol, "sequences", report.getSequence());
        add(symbol, "order_ids", report.getOrder().getOrderId());
      }
      case REPORT_TYPE_ENDED -> add(symbol, "ended", 1);
      case REPORT_TYPE_FILL -> {
        Fill fill = report.getFill();
        add(symbol, "fills", 1);
        add(symbol, "candle_fills", 1);
        add(symbol, "trade_ids", fill.getTradeId());
        add(symbol, "filled_ids", report.getOrder().getOrderId());
        add(symbol, "notional", fill.getPrice() * fill.getQuantity());
      }
      default -> {}
    }
  }

  @Override
  public void onOutcome(Request request, Outcome outcome) {
    if (request.hasPlace() && outcome.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED) {
      add(request.getSymbol(), "rejected", 1);
    }
  }

  private void add(String symbol, String name, long amount) {
    told.addAndGet(new Total(symbol, name), amount);
  }

  /** Fails unless the database agrees. Trading must have stopped, and all be recorded. */
  void assertRecorded(DatabaseSettings database, OutcryClient client) throws SQLException {
    try (Connection connection =
            DriverManager.getConnection(database.url(), null, database.password());
        Statement sql = connection.createStatement()) {
      Map<Total, Long> recorded = new HashMap<>();
      for (String query : QUERIES) {
        try (ResultSet row = sql.executeQuery(query)) {
          while (row.next()) {
            for (int column = 2; column <= row.getMetaData().getColumnCount(); column++) {
              String name = row.getMetaData().getColumnLabel(column);
              recorded.put(new Total(row.getString(1), name), row.getLong(column));
            }
          }
        }
      }
      assertThat(recorded).isNotEmpty().containsExactlyInAnyOrderEntriesOf(told.asMap());
      assertLedgerAddsUp(sql, client);
    }
  }

  private static void assertLedgerAddsUp(Statement sql, OutcryClient client) throws SQLException {
    int balances = 0;
    try (ResultSet row =
        sql.executeQuery(
            "SELECT account, asset, sum(amount) FROM ledger GROUP BY account, asset")) {
      for (; row.next(); balances++) {
        Balance balance = client.account(row.getString(1)).balance(row.getString(2));
        assertThat(row.getBigDecimal(3))
            .as("the %s in the ledger of %s", row.getString(2), row.getString(1))
            .isEqualByComparingTo(
                new BigDecimal(balance.getFree()).add(new BigDecimal(balance.getHeld())));
      }
    }
    assertThat(balances).as("the balances in the ledger").isEqualTo(MoneyTrial.BALANCES);
  }
}

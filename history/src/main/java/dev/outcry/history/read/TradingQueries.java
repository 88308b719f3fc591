package dev.outcry.history.read;

import dev.outcry.history.EnumColumn;
import dev.outcry.v1.HistoryCoverage;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.ListFillsRequest;
import dev.outcry.v1.ListFillsResponse;
import dev.outcry.v1.ListOrderHistoryRequest;
import dev.outcry.v1.ListOrderHistoryResponse;
import dev.outcry.v1.ListTradeHistoryRequest;
import dev.outcry.v1.ListTradeHistoryResponse;
import dev.outcry.v1.OrderRecord;
import dev.outcry.v1.Side;
import dev.outcry.v1.Trade;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** Lists orders, fills and public trades. */
final class TradingQueries {
  private TradingQueries() {}

  static ListOrderHistoryResponse orders(PageScan page, ListOrderHistoryRequest request) {
    PageScan.ItemReader<OrderRecord> reader =
        inSymbol(page, request.getSymbol(), RowMessages::order);
    List<OrderRecord> orders =
        request.hasOrderId()
            ? page.read(
                "orders WHERE order_id = ? AND account = ?",
                List.of(request.getOrderId(), request.getAccount()),
                reader)
            : read(page, "orders", request.getAccount(), request.getSymbol(), reader);
    return ListOrderHistoryResponse.newBuilder()
        .addAllOrders(orders)
        .setNextPageToken(page.nextToken())
        .setCoverage(orderCoverage(page))
        .build();
  }

  static HistoryCoverage.Builder orderCoverage(PageScan page) {
    long unfilledNs = page.state.unfilledKeptFromNs;
    boolean matters = unfilledNs > Math.max(page.query.getFromNs(), page.state.beginsNs());
    return page.coverage().setUnfilledOrdersBeginNs(matters ? unfilledNs : 0);
  }

  static ListFillsResponse fills(PageScan page, ListFillsRequest request) {
    String symbol = request.getSymbol();
    var reader = inSymbol(page, symbol, RowMessages::fillRecord);
    return ListFillsResponse.newBuilder()
        .addAllFills(read(page, "fills", request.getAccount(), symbol, reader))
        .setNextPageToken(page.nextToken())
        .setCoverage(page.coverage())
        .build();
  }

  static ListTradeHistoryResponse trades(PageScan page, ListTradeHistoryRequest request) {
    String symbol = request.getSymbol();
    HistoryCoverage.Builder coverage = page.coverage();
    if (request.getStartTradeId() != 0) {
      startAt(page, symbol, request.getStartTradeId(), coverage);
    }
    List<Trade> trades =
        page.read(
            "fills WHERE symbol = ?",
            List.of(symbol),
            row ->
                EnumColumn.SIDES.read(row.getString("side")) == Side.SIDE_BUY
                    ? RowMessages.trade(row, page.instrument(symbol))
                    : null);
    return ListTradeHistoryResponse.newBuilder()
        .addAllTrades(trades)
        .setNextPageToken(page.nextToken())
        .setCoverage(coverage)
        .build();
  }

  /** Ids and times rise together, so the last trade below a bound turns an id into a place. */
  private static void startAt(
      PageScan page, String symbol, long unsignedId, HistoryCoverage.Builder coverage) {
    long tradeId = unsignedId < 0 ? Long.MAX_VALUE : unsignedId;
    boolean down = page.query.getNewestFirst();
    RowKey below =
        page.db
            .select(
                """
                SELECT time_ns, entry FROM fills WHERE symbol = ? AND side = 'buy' AND trade_id <= ?
                ORDER BY trade_id DESC LIMIT 1
                """,
                symbol,
                down ? tradeId : tradeId - 1)
            .map((row, context) -> RowKey.of(row))
            .findOne()
            .orElse(RowKey.before(0));
    if (down) {
      page.keepBefore(new RowKey(below.timeNs(), below.entry() + 1));
    } else {
      page.keepAfter(below);
      if (below.timeNs() >= coverage.getBeginsNs()) {
        coverage.clearBeginsNs();
      }
    }
  }

  private static <T> List<T> read(
      PageScan page, String table, String account, String symbol, PageScan.ItemReader<T> reader) {
    return account.isEmpty()
        ? page.read(table + " WHERE symbol = ?", List.of(symbol), reader)
        : page.read(table + " WHERE account = ?", List.of(account), reader);
  }

  private interface InstrumentRowReader<T> {
    T read(ResultSet row, Instrument instrument) throws SQLException;
  }

  /** Reads the rows of one symbol, or of all if it is empty. */
  private static <T> PageScan.ItemReader<T> inSymbol(
      PageScan page, String wanted, InstrumentRowReader<T> reader) {
    return row -> {
      String symbol = row.getString("symbol");
      return wanted.isEmpty() || wanted.equals(symbol)
          ? reader.read(row, page.instrument(symbol))
          : null;
    };
  }
}

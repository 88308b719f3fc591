package dev.outcry.history.read;

import dev.outcry.v1.Candle;
import dev.outcry.v1.HistoryQuery;
import dev.outcry.v1.ListCandleHistoryResponse;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Joins stored candles into a page of longer ones. */
final class CandleQuery {
  private final PageScan page;
  private final CandleIntervals intervals;
  private final boolean newestFirst;

  CandleQuery(PageScan page, CandleIntervals intervals) {
    this.page = page;
    this.intervals = intervals;
    newestFirst = page.query.getNewestFirst();
  }

  ListCandleHistoryResponse run(String symbol) {
    HistoryQuery query = page.query;
    long latestNs = page.mark.getLatestNs();
    long fromNs = intervals.startOf(query.getFromNs());
    long toNs =
        intervals.endOf(query.getToNs() == 0 ? latestNs : Math.min(query.getToNs() - 1, latestNs));
    long recordedFromNs = page.state.recordedFromNs();
    // The first candle can start before the range, so the range's own start does not decide this.
    long beginsNs = recordedFromNs > fromNs ? recordedFromNs : 0;
    if (!page.isFirstPage()) {
      fromNs = newestFirst ? fromNs : page.last().timeNs();
      toNs = newestFirst ? page.last().timeNs() : toNs;
    }
    List<Candle> candles =
        page.db
            .select(
                "SELECT * FROM candles WHERE symbol = ? AND minutes = ? AND start_ns >= ?"
                    + " AND start_ns < ? ORDER BY start_ns "
                    + (newestFirst ? "DESC" : "ASC"),
                symbol,
                intervals.stored.minutes,
                fromNs,
                toNs)
            .setFetchSize(page.pageSize + 100)
            .scanResultSet((rows, context) -> read(rows.get()));
    return ListCandleHistoryResponse.newBuilder()
        .addAllCandles(candles)
        .setNextPageToken(page.nextToken())
        .setCoverage(page.coverage(0).setBeginsNs(beginsNs))
        .build();
  }

  private List<Candle> read(ResultSet rows) throws SQLException {
    List<Candle> candles = new ArrayList<>();
    for (int seen = 0; rows.next(); seen++) {
      Candle part = candle(rows);
      int last = candles.size() - 1;
      if (last >= 0 && candles.get(last).getStartNs() == part.getStartNs()) {
        Candle sofar = candles.get(last);
        candles.set(last, newestFirst ? join(part, sofar) : join(sofar, part));
      } else if (candles.size() < page.pageSize && seen < PageScan.MAX_ROWS) {
        candles.add(part);
      } else {
        page.continueAt(newestFirst ? intervals.endOf(part.getStartNs()) : part.getStartNs());
        break;
      }
    }
    return candles;
  }

  private Candle candle(ResultSet row) throws SQLException {
    return Candle.newBuilder()
        .setStartNs(intervals.startOf(row.getLong("start_ns")))
        .setOpen(row.getLong("open"))
        .setHigh(row.getLong("high"))
        .setLow(row.getLong("low"))
        .setClose(row.getLong("close"))
        .setVolume(RowMessages.decimal(row, "volume").toPlainString())
        .setTrades(row.getLong("trades"))
        .build();
  }

  private static Candle join(Candle earlier, Candle later) {
    BigDecimal volume = new BigDecimal(earlier.getVolume()).add(new BigDecimal(later.getVolume()));
    return earlier.toBuilder()
        .setHigh(Math.max(earlier.getHigh(), later.getHigh()))
        .setLow(Math.min(earlier.getLow(), later.getLow()))
        .setClose(later.getClose())
        .setVolume(volume.toPlainString())
        .setTrades(earlier.getTrades() + later.getTrades())
        .build();
  }
}

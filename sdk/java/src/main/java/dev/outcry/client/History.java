package dev.outcry.client;

import com.google.protobuf.Message;
import dev.outcry.client.HistoryList.Page;
import dev.outcry.v1.Candle;
import dev.outcry.v1.CandleInterval;
import dev.outcry.v1.CandleUnit;
import dev.outcry.v1.FillRecord;
import dev.outcry.v1.GetOrderHistoryRequest;
import dev.outcry.v1.GetOrderHistoryResponse;
import dev.outcry.v1.HistoryServiceGrpc;
import dev.outcry.v1.LedgerEntry;
import dev.outcry.v1.ListCandleHistoryRequest;
import dev.outcry.v1.ListFillsRequest;
import dev.outcry.v1.ListLedgerEntriesRequest;
import dev.outcry.v1.ListLedgerEntriesResponse;
import dev.outcry.v1.ListOrderHistoryRequest;
import dev.outcry.v1.ListTradeHistoryRequest;
import dev.outcry.v1.OrderEvent;
import dev.outcry.v1.OrderRecord;
import dev.outcry.v1.Trade;
import io.grpc.MethodDescriptor;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * What has happened on the exchange: orders, fills, ledger entries, trades and candles.
 *
 * <p>An answer includes everything that the exchange had told anyone before the call. While the
 * recorders are behind, a call waits for them until the client's timeout. It then throws an {@link
 * OutcryException} with the code {@code UNAVAILABLE}, as it does at once if the database is down.
 * The code is {@code FAILED_PRECONDITION} if the exchange keeps no history.
 *
 * <p>An empty account, symbol or asset means all of them. Each list needs at least one of its two,
 * and only an operator, or the treasury for the ledger, may leave out the account.
 */
public final class History {
  /** An order, and all that has happened to it, oldest first. */
  public record OrderLife(OrderRecord order, HistoryList<OrderEvent> events) {}

  /**
   * Ledger entries, and what their account owned before them.
   *
   * @param openingBalances by asset; empty if there is no account, or the range starts before the
   *     history does, in which case the entries start with some of kind {@code OPENING}
   */
  public record Ledger(
      SortedMap<String, BigDecimal> openingBalances, HistoryList<LedgerEntry> entries) {}

  private final UnaryCalls calls;

  History(UnaryCalls calls) {
    this.calls = calls;
  }

  /** Returns the account's latest order with this id, or throws with the code {@code NOT_FOUND}. */
  public OrderLife order(String account, String symbol, long orderId) {
    return order(account, symbol, orderId, OptionalLong.empty(), HistoryRange.ALL);
  }

  /** Returns the order with this id that has this {@code OrderRecord.sequence}. */
  public OrderLife order(String account, String symbol, long orderId, long sequence) {
    return order(account, symbol, orderId, OptionalLong.of(sequence), HistoryRange.ALL);
  }

  /** As either of those. The range gives the paging, and whether the recorders may be behind. */
  public OrderLife order(
      String account, String symbol, long orderId, OptionalLong sequence, HistoryRange range) {
    var request =
        GetOrderHistoryRequest.newBuilder()
            .setAccount(account)
            .setSymbol(symbol)
            .setOrderId(orderId);
    sequence.ifPresent(request::setSequence);
    var pages = pages(HistoryServiceGrpc.getGetOrderHistoryMethod(), request.build(), range);
    GetOrderHistoryResponse first = pages.apply("");
    return new OrderLife(
        first.getOrder(),
        list(
            first,
            pages,
            page -> new Page<>(page.getEventsList(), page.getNextPageToken(), page.getCoverage())));
  }

  /** Returns orders, rejected ones too, by the time of their arrival. */
  public HistoryList<OrderRecord> orders(String account, String symbol, HistoryRange range) {
    return listOrders(ListOrderHistoryRequest.newBuilder(), account, symbol, range);
  }

  /** Returns every order of the account that has had this id. */
  public HistoryList<OrderRecord> orders(
      String account, String symbol, long orderId, HistoryRange range) {
    return listOrders(
        ListOrderHistoryRequest.newBuilder().setOrderId(orderId), account, symbol, range);
  }

  /** Returns fills, with their fees. */
  public HistoryList<FillRecord> fills(String account, String symbol, HistoryRange range) {
    var request = ListFillsRequest.newBuilder().setAccount(account).setSymbol(symbol);
    return list(
        pages(HistoryServiceGrpc.getListFillsMethod(), request.build(), range),
        page -> new Page<>(page.getFillsList(), page.getNextPageToken(), page.getCoverage()));
  }

  /** Returns the changes to what an account owns. */
  public Ledger ledger(String account, String asset, HistoryRange range) {
    var request = ListLedgerEntriesRequest.newBuilder().setAccount(account).setAsset(asset);
    var pages = pages(HistoryServiceGrpc.getListLedgerEntriesMethod(), request.build(), range);
    ListLedgerEntriesResponse first = pages.apply("");
    SortedMap<String, BigDecimal> opening = new TreeMap<>();
    first
        .getOpeningBalancesList()
        .forEach(each -> opening.put(each.getAsset(), new BigDecimal(each.getAmount())));
    return new Ledger(
        Collections.unmodifiableSortedMap(opening),
        list(
            first,
            pages,
            page ->
                new Page<>(page.getEntriesList(), page.getNextPageToken(), page.getCoverage())));
  }

  /** Returns a symbol's public trades. */
  public HistoryList<Trade> trades(String symbol, HistoryRange range) {
    return trades(symbol, 0, range);
  }

  /** Returns a symbol's public trades from this one on, or back from it if newest come first. */
  public HistoryList<Trade> trades(String symbol, long startTradeId, HistoryRange range) {
    var request =
        ListTradeHistoryRequest.newBuilder().setSymbol(symbol).setStartTradeId(startTradeId);
    return list(
        pages(HistoryServiceGrpc.getListTradeHistoryMethod(), request.build(), range),
        page -> new Page<>(page.getTradesList(), page.getNextPageToken(), page.getCoverage()));
  }

  /** Returns the candles, each {@code count} units long, whose interval meets the range. */
  public HistoryList<Candle> candles(
      String symbol, int count, CandleUnit unit, HistoryRange range) {
    var request =
        ListCandleHistoryRequest.newBuilder()
            .setSymbol(symbol)
            .setInterval(CandleInterval.newBuilder().setCount(count).setUnit(unit));
    return list(
        pages(HistoryServiceGrpc.getListCandleHistoryMethod(), request.build(), range),
        page -> new Page<>(page.getCandlesList(), page.getNextPageToken(), page.getCoverage()));
  }

  private HistoryList<OrderRecord> listOrders(
      ListOrderHistoryRequest.Builder request, String account, String symbol, HistoryRange range) {
    request.setAccount(account).setSymbol(symbol);
    return list(
        pages(HistoryServiceGrpc.getListOrderHistoryMethod(), request.build(), range),
        page -> new Page<>(page.getOrdersList(), page.getNextPageToken(), page.getCoverage()));
  }

  /** Returns what fetches the page with a given token, or with none the range's first. */
  private <Q extends Message, R> Function<String, R> pages(
      MethodDescriptor<Q, R> method, Q request, HistoryRange range) {
    return token ->
        calls.call(
            method,
            UnaryCalls.with(
                request, "query", (token.isEmpty() ? range : range.resumingAt(token)).query));
  }

  private static <R, T> HistoryList<T> list(Function<String, R> pages, Function<R, Page<T>> read) {
    return list(pages.apply(""), pages, read);
  }

  private static <R, T> HistoryList<T> list(
      R first, Function<String, R> pages, Function<R, Page<T>> read) {
    return new HistoryList<>(read.apply(first), pages.andThen(read));
  }
}

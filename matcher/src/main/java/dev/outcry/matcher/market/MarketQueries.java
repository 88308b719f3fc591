package dev.outcry.matcher.market;

import static dev.outcry.book.OrderBook.NONE;

import com.google.protobuf.MessageLite;
import dev.outcry.book.OrderBook;
import dev.outcry.book.QueuePlace;
import dev.outcry.book.Side;
import dev.outcry.log.PageTokens;
import dev.outcry.log.v1.PageMark;
import dev.outcry.log.v1.PageQuery;
import dev.outcry.v1.FeeRates;
import dev.outcry.v1.GetOrderRequest;
import dev.outcry.v1.GetOrderResponse;
import dev.outcry.v1.ListCandlesResponse;
import dev.outcry.v1.ListOpenOrdersResponse;
import dev.outcry.v1.ListPositionsResponse;
import dev.outcry.v1.ListTradesResponse;
import dev.outcry.v1.Order;
import dev.outcry.v1.Position;
import io.grpc.Status.Code;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.Predicate;

/** Answers questions about markets, and changes nothing. */
public final class MarketQueries {
  private final Markets markets;

  public MarketQueries(Markets markets) {
    this.markets = markets;
  }

  public GetOrderResponse order(String symbol, GetOrderRequest request) throws CommandFailure {
    InstrumentMarket market = markets.require(symbol);
    AccountRegistry.checkName(request.getAccount());
    MarketAccount account = market.findAccount(request.getAccount());
    long id = request.getOrderId();
    dev.outcry.book.Order order = account == null ? null : market.book.find(account.number, id);
    if (order == null) {
      throw new CommandFailure(
          Code.NOT_FOUND,
          "%s has no live order %s in %s"
              .formatted(request.getAccount(), Long.toUnsignedString(id), symbol));
    }
    GetOrderResponse.Builder response =
        GetOrderResponse.newBuilder().setOrder(market.describe(order));
    QueuePlace place = market.book.placeInQueue(order.account(), id);
    if (place != null) {
      response.setOrdersAhead(place.ordersAhead()).setQuantityAhead(place.quantityAhead());
    }
    return response.build();
  }

  /** Lists an account's live orders by symbol and arrival, in every market if none is given. */
  public ListOpenOrdersResponse openOrders(String symbol, PageQuery query) throws CommandFailure {
    PageBuilder<Order> page = new PageBuilder<>(query);
    PageMark after = query.getAfter();
    for (MarketAccount account : accounts(symbol, query, after.getRank() != Long.MAX_VALUE)) {
      InstrumentMarket market = account.market;
      Predicate<dev.outcry.book.Order> offer =
          order ->
              page.offer(
                  market.describe(order),
                  mark(market).setRank(order.arrival()).setOrderId(order.id()));
      if (market.symbol.equals(after.getSymbol())) {
        market.book.ordersOf(account.number, after.getRank(), after.getOrderId(), offer);
      } else {
        market.book.ordersOf(account.number, NONE, offer);
      }
      if (page.overflowed) {
        break;
      }
    }
    return orders(page);
  }

  /** Lists an account's positions by symbol, in every market that it has used if none is given. */
  public ListPositionsResponse positions(String symbol, PageQuery query) throws CommandFailure {
    PageBuilder<Position> page = new PageBuilder<>(query);
    for (MarketAccount account : accounts(symbol, query, false)) {
      if (!page.offer(position(account), mark(account.market))) {
        break;
      }
    }
    return ListPositionsResponse.newBuilder()
        .addAllPositions(page.items)
        .setNextPageToken(page.nextToken())
        .build();
  }

  /** Lists every account's resting orders: bids, then asks, best first and in queue order. */
  public ListOpenOrdersResponse restingOrders(String symbol, PageQuery query)
      throws CommandFailure {
    InstrumentMarket market = markets.require(symbol);
    PageBuilder<Order> page = new PageBuilder<>(query);
    Predicate<dev.outcry.book.Order> offer =
        resting -> {
          Order order = market.describe(resting);
          return page.offer(
              order,
              mark(market)
                  .setSide(order.getSide())
                  .setPrice(order.getPrice())
                  .setRank(resting.entry())
                  .setAccount(order.getAccount())
                  .setOrderId(order.getOrderId()));
        };
    PageMark after = query.getAfter();
    Side side = BookTypes.SIDES.book(after.getSide());
    MarketAccount hint = market.findAccount(after.getAccount());
    OrderBook book = market.book;
    if (side == null) {
      book.resting(Side.BUY, NONE, NONE, offer);
    } else if (hint == null) {
      book.resting(side, after.getPrice(), after.getRank(), offer);
    } else {
      book.resting(side, after.getPrice(), after.getRank(), hint.number, after.getOrderId(), offer);
    }
    if (side != Side.SELL && !page.overflowed) {
      book.resting(Side.SELL, NONE, NONE, offer);
    }
    return orders(page);
  }

  public ListCandlesResponse candles(String symbol, int minutes) throws CommandFailure {
    TradeStatistics statistics = markets.require(symbol).statistics;
    if (minutes < 0 || minutes > TradeStatistics.MAX_MINUTES) {
      throw new CommandFailure(
          Code.INVALID_ARGUMENT, "minutes must be from 1 to " + TradeStatistics.MAX_MINUTES);
    }
    return ListCandlesResponse.newBuilder()
        .addAllCandles(statistics.candles(Math.max(1, minutes)))
        .build();
  }

  public ListTradesResponse trades(String symbol) throws CommandFailure {
    TradeStatistics statistics = markets.require(symbol).statistics;
    return ListTradesResponse.newBuilder().addAllTrades(statistics.recent()).build();
  }

  /** Returns the account's state in each market that the page may cover. */
  private Collection<MarketAccount> accounts(
      String symbol, PageQuery query, boolean includeLastSymbol) throws CommandFailure {
    AccountRegistry.checkName(query.getAccount());
    NavigableMap<String, MarketAccount> accounts =
        markets
            .accountRegistry
            .inEachMarket(query.getAccount())
            .tailMap(query.getAfter().getSymbol(), includeLastSymbol);
    if (symbol.isEmpty()) {
      return accounts.values();
    }
    MarketAccount account = accounts.get(markets.require(symbol).symbol);
    return account == null ? List.of() : List.of(account);
  }

  private static Position position(MarketAccount account) {
    InstrumentMarket market = account.market;
    OrderBook book = market.book;
    Position.Builder position = account.position.describe(market.scales);
    FeeRates rates = account.feeRates();
    return (rates == null ? position : position.setFeeRates(rates))
        .setSymbol(market.symbol)
        .setAccount(account.name)
        .setOpenOrders(book.openOrders(account.number))
        .setOpenBuyQuantity(book.openQuantity(account.number, Side.BUY))
        .setOpenSellQuantity(book.openQuantity(account.number, Side.SELL))
        .setLimits(account.limits)
        .setSuspended(account.suspended)
        .build();
  }

  private static PageMark.Builder mark(InstrumentMarket market) {
    return PageMark.newBuilder().setSymbol(market.symbol);
  }

  private static ListOpenOrdersResponse orders(PageBuilder<Order> page) {
    return ListOpenOrdersResponse.newBuilder()
        .addAllOrders(page.items)
        .setNextPageToken(page.nextToken())
        .build();
  }

  /** One page of a listing, bounded in items and in bytes. */
  private static final class PageBuilder<T extends MessageLite> {
    private static final int MAX_ITEMS = 1_000;
    private static final int MAX_BYTES = 180_000;

    private final int capacity;
    final List<T> items = new ArrayList<>();
    private PageMark last = PageMark.getDefaultInstance();
    private int bytes;
    boolean overflowed;

    PageBuilder(PageQuery query) {
      int size = query.getSize();
      capacity = size > 0 && size < MAX_ITEMS ? size : MAX_ITEMS;
    }

    /** Adds an item, or returns false because the page is full and the item belongs to the next. */
    boolean offer(T item, PageMark.Builder mark) {
      overflowed = items.size() == capacity || bytes >= MAX_BYTES;
      if (!overflowed) {
        items.add(item);
        bytes += item.getSerializedSize();
        last = mark.build();
      }
      return !overflowed;
    }

    /** Returns the next page's token, which is empty if no item was turned away. */
    String nextToken() {
      return overflowed ? PageTokens.of(last) : "";
    }
  }
}

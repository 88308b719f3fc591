package dev.outcry.console.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.outcry.client.History;
import dev.outcry.client.HistoryList;
import dev.outcry.client.HistoryRange;
import dev.outcry.client.OutcryException;
import dev.outcry.v1.CandleUnit;
import java.time.Instant;
import java.util.OptionalLong;

/** The calls that read one page of history. The gateway decides what the caller's key may see. */
final class HistoryApi {
  private static final String PREFIX = "/api/history/";
  private static final int MAX_PAGE_SIZE = 1000;
  private static final int MINUTES_IN_DAY = 1440;

  private HistoryApi() {}

  static boolean serves(HttpCall call) {
    return call.path().startsWith(PREFIX);
  }

  /** Fails with 501 if the exchange keeps no history, and 410 if a token no longer fits it. */
  static ObjectNode answer(HttpCall call, History history) {
    call.requireMethod("GET");
    try {
      return page(list(call, history));
    } catch (OutcryException e) {
      throw switch (e.code()) {
        case FAILED_PRECONDITION, UNIMPLEMENTED ->
            new HttpFailure(501, "this exchange keeps no history");
        case OUT_OF_RANGE -> new HttpFailure(410, String.valueOf(e.getMessage()));
        default -> HttpFailure.of(e);
      };
    }
  }

  private static HistoryList<?> list(HttpCall call, History history) {
    String account = call.parameter("account");
    String symbol = call.parameter("symbol");
    return switch (call.path().substring(PREFIX.length())) {
      case "orders" -> history.orders(account, symbol, range(call));
      case "fills" -> history.fills(account, symbol, range(call));
      case "ledger" -> history.ledger(account, "", range(call)).entries();
      case "events" ->
          history
              .order(
                  account,
                  symbol,
                  call.number("orderId"),
                  OptionalLong.of(call.number("sequence")),
                  range(call))
              .events();
      case "candles" ->
          history.candles(
              symbol,
              (int) call.number("minutes", MINUTES_IN_DAY),
              CandleUnit.CANDLE_UNIT_MINUTE,
              range(call).to(Instant.EPOCH.plusNanos(call.number("toNs", Long.MAX_VALUE))));
      default -> throw new HttpFailure(404, "not found");
    };
  }

  /** The page says when the recorders are behind, so it has no need to wait for them. */
  private static HistoryRange range(HttpCall call) {
    int size = (int) call.number("size", MAX_PAGE_SIZE);
    return HistoryRange.ALL
        .newestFirst()
        .allowingBehind()
        .withPageSize(size)
        .resumingAt(call.parameter("token"));
  }

  /** Passes over empty pages, so that an answer with no items is the end of the list. */
  private static ObjectNode page(HistoryList<?> list) {
    HistoryList.Page<?> page = list.page("");
    while (page.items().isEmpty() && !page.nextToken().isEmpty()) {
      page = list.page(page.nextToken());
    }
    return PageJson.object()
        .putPOJO("items", page.items())
        .put("nextToken", page.nextToken())
        .putPOJO("coverage", list.coverage());
  }
}

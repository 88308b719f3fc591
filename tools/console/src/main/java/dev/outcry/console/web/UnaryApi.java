package dev.outcry.console.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.StringValue;
import com.google.protobuf.util.JsonFormat;
import dev.outcry.client.Account;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.Position;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamStatusResponse;
import dev.outcry.v1.SubmitRequest;
import dev.outcry.v1.SubmitResponse;
import dev.outcry.wire.EnumWords;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** The calls that have one answer. The gateway decides what the caller's key may do. */
final class UnaryApi {
  private static final int MAX_INSTRUMENTS = 24;
  private static final int MAX_ORDERS = 1000;

  private UnaryApi() {}

  /** Returns the API message or JSON object that answers a call. */
  static Object answer(HttpCall call, OutcryClient client) throws IOException {
    if (call.path().equals("/api/submit")) {
      call.requireMethod("POST");
      return submit(call.jsonBody(), client);
    }
    call.requireMethod("GET");
    return switch (call.path()) {
      case "/api/caller" -> client.caller();
      case "/api/instruments" -> instruments(call.parameter("find"), client);
      case "/api/candles" ->
          PageJson.object().putPOJO("candles", client.market(call.parameter("symbol")).candles(1));
      case "/api/account" -> holdings(client.account(call.parameter("name")), client);
      case "/api/positions" ->
          withMarkets(client.account(call.parameter("name")).positions(), client);
      case "/api/balances" ->
          PageJson.object().putPOJO("balances", client.account(call.parameter("name")).balances());
      case "/api/cluster" -> client.clusterStatus();
      default -> throw new HttpFailure(404, "not found");
    };
  }

  private static ObjectNode submit(String body, OutcryClient client) throws IOException {
    SubmitRequest.Builder submit = SubmitRequest.newBuilder();
    try {
      JsonFormat.parser().merge(body, submit);
    } catch (InvalidProtocolBufferException e) {
      throw new HttpFailure(400, "the body is no SubmitRequest: " + e.getMessage());
    }
    if (submit.getIdempotencyKey().isEmpty()) {
      throw new HttpFailure(400, "give an idempotencyKey, so that a retry cannot run twice");
    }
    SubmitResponse result = client.submit(submit.getRequest(), submit.getIdempotencyKey());
    ObjectNode answer = PageJson.object(result);
    if (result.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED) {
      String sentence = explain(submit.getRequest(), result, client);
      answer.putPOJO("rejection", StringValue.of(sentence));
    }
    return answer;
  }

  /** Falls back to the bare reason, since an error here would make a known outcome look unknown. */
  private static String explain(Request request, SubmitResponse result, OutcryClient client) {
    RejectReason reason = result.getRejectReason();
    try {
      return client.market(request.getSymbol()).explain(request, reason, result.getShortfall());
    } catch (OutcryException e) {
      return EnumWords.of(reason).replace('_', ' ');
    }
  }

  /** A delisted instrument is found only by its whole symbol. */
  private static ObjectNode instruments(String find, OutcryClient client) {
    List<InstrumentStatus> all = client.instruments(true);
    List<InstrumentStatus> found =
        all.stream()
            .filter(status -> upperCase(symbol(status)).contains(upperCase(find)))
            .filter(status -> !status.getDelisted() || symbol(status).equalsIgnoreCase(find))
            .sorted(Comparator.comparingInt(status -> rank(symbol(status), find)))
            .toList();
    List<StreamStatusResponse> first =
        found.stream().limit(MAX_INSTRUMENTS).map(status -> summary(status, client)).toList();
    boolean funded = all.stream().anyMatch(status -> !status.getInstrument().getQuote().isEmpty());
    return PageJson.object()
        .putPOJO("instruments", first)
        .put("found", found.size())
        .put("anyFunded", funded);
  }

  /** Lower is a better match. Enter opens the first, so a whole symbol must beat a part of one. */
  private static int rank(String symbol, String find) {
    if (symbol.equalsIgnoreCase(find)) {
      return symbol.equals(find) ? 0 : 1;
    }
    return upperCase(symbol).startsWith(upperCase(find)) ? 2 : 3;
  }

  private static String upperCase(String text) {
    return text.toUpperCase(Locale.ROOT);
  }

  private static StreamStatusResponse summary(InstrumentStatus status, OutcryClient client) {
    return StreamStatusResponse.newBuilder()
        .setStatus(status)
        .setTicker(client.market(symbol(status)).ticker())
        .build();
  }

  private static String symbol(InstrumentStatus status) {
    return status.getInstrument().getSymbol();
  }

  /** Leaves out the orders of an account that has more of them than a person could read. */
  private static ObjectNode holdings(Account account, OutcryClient client) {
    List<Position> positions = account.positions();
    long open = positions.stream().mapToLong(Position::getOpenOrders).sum();
    return withMarkets(positions, client)
        .putPOJO("orders", open == 0 || open > MAX_ORDERS ? List.of() : account.openOrders())
        .put("tooManyOrders", open > MAX_ORDERS);
  }

  /** Gives each position's terms and last price, whether or not the page lists its instrument. */
  private static ObjectNode withMarkets(List<Position> positions, OutcryClient client) {
    List<StreamStatusResponse> markets =
        positions.stream()
            .map(position -> summary(client.instrument(position.getSymbol()), client))
            .toList();
    return PageJson.object().putPOJO("positions", positions).putPOJO("markets", markets);
  }
}

package dev.outcry.binance;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.outcry.client.LocalBook.PriceLevel;
import dev.outcry.v1.Aggressor;
import dev.outcry.v1.Trade;
import dev.outcry.wire.Printable;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** Reads Binance's messages. A malformed one is refused whole, and unknown fields are ignored. */
final class BinanceParser {
  private static final ObjectMapper MAPPER =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  private static final Pattern DECIMAL = Pattern.compile("[0-9]{1,20}(\\.[0-9]{1,18})?");
  private static final int INVALID_SYMBOL = -1121;

  /** Stands in for a step of zero, which means that the pair has no such rule. */
  private static final BigDecimal FINEST_STEP = new BigDecimal("0.00000001");

  private BinanceParser() {}

  static Optional<PairInfo> listing(String text, String symbol) {
    JsonNode pairs = parse(text).path("symbols");
    require(pairs.isArray(), "a list of symbols", text);
    for (JsonNode pair : pairs) {
      if (pair.path("symbol").asText().equals(symbol)) {
        return Optional.of(
            new PairInfo(
                symbol,
                Printable.escape(pair.path("status").asText()),
                step(pair, "PRICE_FILTER", "tickSize"),
                step(pair, "LOT_SIZE", "stepSize")));
      }
    }
    return Optional.empty();
  }

  /** The most request weight that each interval allows. One of an unknown form is passed over. */
  static Map<Duration, Long> weightLimits(String exchangeInfo) {
    Map<Duration, Long> limits = new HashMap<>();
    for (JsonNode limit : parse(exchangeInfo).path("rateLimits")) {
      String unit = limit.path("interval").asText();
      int count = limit.path("intervalNum").asInt();
      long most = limit.path("limit").asInt();
      if (limit.path("rateLimitType").asText().equals("REQUEST_WEIGHT")
          && unit.matches("SECOND|MINUTE|HOUR|DAY")
          && count > 0
          && most > 0) {
        limits.put(RequestWeights.interval(count, unit), most);
      }
    }
    return limits;
  }

  private static BigDecimal step(JsonNode pair, String filterType, String field) {
    for (JsonNode filter : pair.path("filters")) {
      if (filter.path("filterType").asText().equals(filterType)) {
        BigDecimal step = decimal(filter.path(field), BigDecimal.ONE);
        return step.signum() == 0 ? FINEST_STEP : step;
      }
    }
    throw malformed("a " + filterType, pair.path("filters"));
  }

  static boolean saysInvalidSymbol(String errorBody) {
    try {
      return MAPPER.readTree(errorBody).path("code").asInt() == INVALID_SYMBOL;
    } catch (JsonProcessingException notFromTheApi) {
      return false;
    }
  }

  static StreamMessage.Depth snapshot(String text, PairInfo listing) {
    JsonNode book = parse(text);
    long id = whole(book, "lastUpdateId");
    return new StreamMessage.Depth(
        id, id, 0, levels(book, "bids", listing), levels(book, "asks", listing));
  }

  /** Returns nothing for an event of another kind or pair. */
  static Optional<StreamMessage> event(String text, PairInfo listing) {
    JsonNode wrapper = parse(text);
    JsonNode event = wrapper.has("data") ? wrapper.path("data") : wrapper;
    String kind = event.path("e").asText();
    if (kind.equals("serverShutdown")) {
      throw BinanceException.passing("Binance's server is shutting down");
    }
    if (event.has("s") && !event.path("s").asText().equals(listing.symbol())) {
      return Optional.empty();
    }
    return switch (kind) {
      case "depthUpdate" -> Optional.of(update(event, listing));
      case "aggTrade" -> Optional.of(new StreamMessage.Traded(trade(event, listing)));
      default -> Optional.empty();
    };
  }

  private static StreamMessage.Depth update(JsonNode event, PairInfo listing) {
    long firstId = whole(event, "U");
    long lastId = whole(event, "u");
    require(firstId <= lastId, "U at or before u", event);
    return new StreamMessage.Depth(
        firstId,
        lastId,
        whole(event, "E"),
        levels(event, "b", listing),
        levels(event, "a", listing));
  }

  private static Trade trade(JsonNode event, PairInfo listing) {
    BigDecimal price = decimal(event.path("p"), listing.tick());
    BigDecimal quantity = decimal(event.path("q"), listing.lot());
    boolean buyerRested = event.path("m").asBoolean();
    return Trade.newBuilder()
        .setSymbol(listing.symbol())
        .setTradeId(whole(event, "a"))
        .setPrice(price.unscaledValue().longValueExact())
        .setPriceScale(price.scale())
        .setQuantity(quantity.unscaledValue().longValueExact())
        .setQuantityScale(quantity.scale())
        .setAggressor(buyerRested ? Aggressor.AGGRESSOR_SELL : Aggressor.AGGRESSOR_BUY)
        .setTimeNs(TimeUnit.MILLISECONDS.toNanos(whole(event, "T")))
        .build();
  }

  private static List<PriceLevel> levels(JsonNode parent, String field, PairInfo listing) {
    require(parent.path(field).isArray(), "a list in " + field, parent);
    List<PriceLevel> levels = new ArrayList<>();
    for (JsonNode level : parent.path(field)) {
      BigDecimal price = decimal(level.path(0), listing.tick());
      levels.add(new PriceLevel(price, decimal(level.path(1), listing.lot()), 0));
    }
    return levels;
  }

  /** Binance pads to eight places. This keeps the step's places, and more only if they count. */
  private static BigDecimal decimal(JsonNode node, BigDecimal step) {
    require(node.isTextual() && DECIMAL.matcher(node.asText()).matches(), "a decimal", node);
    BigDecimal bare = new BigDecimal(node.asText()).stripTrailingZeros();
    BigDecimal value = bare.setScale(Math.max(bare.scale(), step.scale()));
    require(value.unscaledValue().bitLength() < Long.SIZE, "a number within 64 bits", node);
    return value;
  }

  private static long whole(JsonNode parent, String field) {
    JsonNode node = parent.path(field);
    require(
        node.isIntegralNumber() && node.canConvertToLong() && node.asLong() >= 0,
        "a whole number in " + field,
        parent);
    return node.asLong();
  }

  private static JsonNode parse(String text) {
    try {
      JsonNode node = MAPPER.readTree(text);
      require(node.isObject(), "a JSON object", text);
      return node;
    } catch (JsonProcessingException e) {
      throw malformed("JSON", text);
    }
  }

  private static void require(boolean good, String expected, Object found) {
    if (!good) {
      throw malformed(expected, found);
    }
  }

  private static BinanceException malformed(String expected, Object found) {
    return BinanceException.passing(
        "Binance sent a malformed message: expected %s, not %s"
            .formatted(expected, Printable.quote(found.toString())));
  }
}

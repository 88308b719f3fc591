package dev.outcry.binance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;

/** The public REST calls that a book needs, and the count of their weights. */
final class RestApi {
  /** The most that Binance gives. */
  static final int SNAPSHOT_LEVELS = 5000;

  // The weights are those in Binance's documentation.
  static final int LISTING_WEIGHT = 20;
  static final int SNAPSHOT_WEIGHT = 250;
  static final int LAST_ID_WEIGHT = 5;

  private static final int MAX_BODY_BYTES = 32 << 20;

  private final HttpClient http;
  private final BinanceSettings settings;
  private final RequestWeights weights = new RequestWeights();

  RestApi(HttpClient http, BinanceSettings settings) {
    this.http = http;
    this.settings = settings;
  }

  /** How long to wait before calls of this weight in all. The calls themselves do not wait. */
  Duration delay(int weight) {
    return weights.delay(weight, System.currentTimeMillis());
  }

  PairInfo listing() throws InterruptedException {
    String body = get("exchangeInfo", "", LISTING_WEIGHT);
    weights.setLimits(BinanceParser.weightLimits(body));
    return BinanceParser.listing(body, settings.symbol()).orElseThrow(this::unknownSymbol);
  }

  StreamMessage.Depth snapshot(PairInfo pair) throws InterruptedException {
    return BinanceParser.snapshot(get("depth", "&limit=" + SNAPSHOT_LEVELS, SNAPSHOT_WEIGHT), pair);
  }

  /** The id of the book's last change, from the lightest snapshot. */
  long lastId(PairInfo pair) throws InterruptedException {
    return BinanceParser.snapshot(get("depth", "&limit=1", LAST_ID_WEIGHT), pair).lastId();
  }

  private String get(String route, String parameters, int weight) throws InterruptedException {
    String query = "?symbol=" + URLEncoder.encode(settings.symbol(), UTF_8) + parameters;
    URI url = URI.create(settings.rest() + "/api/v3/" + route + query);
    weights.add(weight, System.currentTimeMillis());
    var body = new ByteArrayOutputStream();
    HttpResponse<Void> response =
        BinanceException.await(
            http.sendAsync(
                HttpRequest.newBuilder(url).build(),
                BodyHandlers.ofByteArrayConsumer(
                    part -> part.ifPresent(bytes -> add(body, bytes)))),
            url.getAuthority(),
            settings.silence());
    weights.update(response.headers(), System.currentTimeMillis());
    String text = body.toString(UTF_8);
    if (response.statusCode() != 200) {
      throw BinanceParser.saysInvalidSymbol(text)
          ? unknownSymbol()
          : BinanceException.refusal(response);
    }
    return text;
  }

  private static void add(ByteArrayOutputStream body, byte[] bytes) {
    if (body.size() + bytes.length > MAX_BODY_BYTES) {
      throw BinanceException.passing("the answer is over " + (MAX_BODY_BYTES >> 20) + " MiB");
    }
    body.writeBytes(bytes);
  }

  private BinanceException unknownSymbol() {
    return BinanceException.permanent("Binance has no spot symbol " + settings.symbol());
  }
}

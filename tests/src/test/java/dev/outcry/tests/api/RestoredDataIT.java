package dev.outcry.tests.api;

import static dev.outcry.tests.cluster.Endpoints.PATIENCE;
import static io.grpc.Status.Code.OK;
import static io.grpc.Status.Code.OUT_OF_RANGE;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.OrderListener;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.InProcess;
import dev.outcry.tests.cluster.RawCall;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.MarketDataServiceGrpc;
import dev.outcry.v1.Order;
import dev.outcry.v1.Place;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersResponse;
import dev.outcry.v1.StreamTradesRequest;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Clients that have seen events which a restore of older data has undone. */
@Timeout(300)
class RestoredDataIT {
  private static final String SYMBOL = "GOLD";
  private static final long NEVER_PLACED = 999;

  private final int port = Cluster.freePort();
  @TempDir private Path folder;
  @AutoClose private OutcryClient survivor;

  @AutoClose("shutdownNow")
  private ManagedChannel channel;

  @Test
  void theyAreRefusedBeforeAndAfterTheLogHasGrownPastThem() throws Exception {
    StreamOptions.Builder atTheBackup;
    try (InProcess exchange = start("data");
        OutcryClient client = exchange.connect()) {
      client.putInstrument(Instrument.newBuilder().setSymbol(SYMBOL).build());
      atTheBackup = newStream();
    }
    copy(folder.resolve("data"), folder.resolve("backup"));

    StreamOptions.Builder lost;
    CompletableFuture<OutcryException> streamFailure = new CompletableFuture<>();
    CompletableFuture<Void> tradesEnded;
    try (InProcess exchange = start("data")) {
      survivor = exchange.connect();
      grow(survivor, 30);
      survivor.openStream(
          StreamSettings.defaults(),
          new OrderListener() {
            @Override
            public void onFailure(OutcryException failure) {
              streamFailure.complete(failure);
            }
          });
      tradesEnded = survivor.market(SYMBOL).subscribeTrades(trade -> {}).ended();
      lost = newStream();
    }
    Cursor cursor = lost.getCursors(0);

    try (InProcess exchange = start("backup");
        OutcryClient client = exchange.connect()) {
      assertThat(newStream().getCursors(0).getNextEvent()).isLessThan(cursor.getNextEvent());
      assertThat(resume(StreamOptions.newBuilder().addCursors(cursor.toBuilder().clearTimeline())))
          .isEqualTo(OUT_OF_RANGE);
      assertRefused(lost);
      assertThat(streamFailure.get(PATIENCE.toSeconds(), SECONDS))
          .hasMessageContaining("a history that this exchange does not have");
      assertThat(tradesEnded)
          .failsWithin(PATIENCE)
          .withThrowableThat()
          .withMessageContaining("history");

      grow(client, 100);
      assertThat(newStream().getCursors(0).getNextEvent()).isGreaterThan(cursor.getNextEvent());
      assertRefused(lost);

      assertThat(client.account("ann").openOrders())
          .extracting(Order::getOrderId)
          .hasSize(100)
          .doesNotContain(NEVER_PLACED);
      assertThat(resume(atTheBackup)).isEqualTo(OK);
    }
  }

  private void assertRefused(StreamOptions.Builder lost) {
    assertThat(resume(lost)).isEqualTo(OUT_OF_RANGE);
    assertThat(resume(lost.clone().clearStreamId())).isEqualTo(OUT_OF_RANGE);
    assertThat(resume(lost.clone().clearCursors())).isEqualTo(OUT_OF_RANGE);
    var trades = StreamTradesRequest.newBuilder().setSymbol(SYMBOL).setCursor(lost.getCursors(0));
    var call =
        new RawCall<>(channel, "", MarketDataServiceGrpc.getStreamTradesMethod(), trades.build());
    assertThat(call.ended.join().getCode()).isEqualTo(OUT_OF_RANGE);
  }

  /** Sends an order with the options, and returns how the call ends. */
  private Status.Code resume(StreamOptions.Builder options) {
    var call = RawCall.orders(channel, "", options, buy(NEVER_PLACED));
    call.finish();
    return call.ended.join().getCode();
  }

  private StreamOptions.Builder newStream() {
    StreamOrdersResponse greeting =
        RawCall.orders(channel, "", StreamOptions.newBuilder().setResumable(true)).finish().get(0);
    return StreamOptions.newBuilder()
        .setStreamId(greeting.getStreamId())
        .addAllCursors(greeting.getCursorsList());
  }

  private static void grow(OutcryClient client, int events) {
    for (int id = 1; id <= events; id++) {
      client.submit(buy(id));
    }
  }

  private static Request buy(long id) {
    var place = Place.newBuilder().setOrderId(id).setSide(Side.SIDE_BUY).setQuantity(1).setPrice(5);
    return Request.newBuilder()
        .setSymbol(SYMBOL)
        .setAccount("ann")
        .setNumber(1)
        .setPlace(place)
        .build();
  }

  private InProcess start(String data) {
    var exchange =
        new InProcess(
            Map.of("OUTCRY_KAFKA_PORT", "0", "OUTCRY_HTTP_PORT", "0"),
            "start",
            "--data=" + folder.resolve(data),
            "--port=" + port);
    if (channel != null) {
      channel.shutdownNow();
    }
    channel = RawCall.channel(exchange.grpc(), InsecureChannelCredentials.create());
    return exchange;
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> walk = Files.walk(from)) {
      for (Path file : walk.toList()) {
        Files.copy(file, to.resolve(from.relativize(file)));
      }
    }
  }
}

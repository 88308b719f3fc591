package dev.outcry.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Fill;
import dev.outcry.v1.Instrument;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** These run with none of the launcher's JVM options, as a user's program does. */
@Timeout(180)
class ExchangeTest {
  private static final Instrument ACME =
      Instrument.newBuilder().setSymbol("ACME").setPriceScale(2).build();
  private static final Instrument FUNDED =
      ACME.toBuilder().setSymbol("A-B").setBase("A").setQuote("B").build();
  private static final List<Asset> ASSETS =
      List.of(Asset.newBuilder().setCode("A").build(), Asset.newBuilder().setCode("B").build());

  @TempDir private Path folder;

  @Test
  void tradesAndThenCarriesOnFromTheSameFolder() {
    var settings =
        ExchangeSettings.of(folder)
            .withPartitions(2)
            .withAssets(ASSETS)
            .withInstruments(List.of(ACME, FUNDED));
    Exchange first = Exchange.start(settings);
    try (first;
        OutcryClient client = OutcryClient.connect(first.grpcAddress())) {
      assertThat(List.of(first.grpcAddress(), first.kafkaAddress(), first.httpAddress()))
          .allMatch(address -> address.startsWith("127.0.0.1:"));
      assertThat(client.clusterStatus().getPartitions()).isEqualTo(2);
      assertThat(client.assets()).isEqualTo(ASSETS);
      client.account("bob").submit(client.market("ACME").sell("10").limit("101.00"));
      assertThat(buy(client, "4")).extracting(Fill::getQuantity).containsExactly(4L);
      assertThatIllegalStateException()
          .isThrownBy(() -> Exchange.start(settings))
          .withMessageContaining("is in use");
    }
    assertThat(first.stopped()).isCompleted();

    try (Exchange second = Exchange.start(ExchangeSettings.of(folder));
        OutcryClient client = OutcryClient.connect(second.grpcAddress())) {
      assertThat(buy(client, "10"))
          .extracting(Fill::getTradeId, Fill::getQuantity)
          .containsExactly(tuple(2L, 6L));
    }
  }

  /** The gateway starts last, so every other part is running when its port is refused. */
  @Test
  void aFailedStartLeavesNothingThatKeepsTheJvmAlive() throws IOException {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    try (var holder = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      var settings = ExchangeSettings.of(folder).withPort(holder.getLocalPort());
      assertThatIllegalStateException()
          .isThrownBy(() -> Exchange.start(settings))
          .withMessageContaining(holder.getLocalPort() + ": the port is already in use");
    }
    await()
        .pollInSameThread()
        .untilAsserted(
            () ->
                assertThat(Thread.getAllStackTraces().keySet())
                    .filteredOn(thread -> !thread.isDaemon())
                    .isSubsetOf(before));
  }

  @Test
  void anInterruptEndsTheStartAndIsKept() {
    Thread.currentThread().interrupt();
    assertThatIllegalStateException()
        .isThrownBy(() -> Exchange.start(ExchangeSettings.of(folder)))
        .withMessage("interrupted while starting");
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void aBadSettingIsRefusedAtOnce() {
    var settings = ExchangeSettings.of(folder);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> settings.withPartitions(0))
        .withMessage("partitions must be from 1 to 1024");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> settings.withPort(65_536))
        .withMessageContaining("65536");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> settings.withInstruments(List.of(ACME.toBuilder().setTick(-1).build())))
        .withMessageContaining("tick");
  }

  private static List<Fill> buy(OutcryClient client, String quantity) {
    Market acme = client.market("ACME");
    return client.account("alice").submit(acme.buy(quantity).limit("101.00")).getFillsList();
  }
}

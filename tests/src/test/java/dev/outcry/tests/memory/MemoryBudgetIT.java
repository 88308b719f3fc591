package dev.outcry.tests.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.StreamSettings;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.Server;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.MassCancel;
import dev.outcry.v1.Order;
import dev.outcry.v1.PartitionStatus;
import dev.outcry.v1.Place;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MemoryBudgetIT {
  private static final int ORDERS = 6_000;

  private long lastId;

  @Test
  void aFullExchangeRefusesOrdersAndGivesWhatIsCancelledToAnotherPartition(@TempDir Path folder) {
    try (Cluster cluster = new Cluster(folder)) {
      Server exchange = cluster.startExchange("--partitions", 2, "--memory-budget", "1MB");
      try (OutcryClient client = exchange.awaitReady().connect()) {
        Stream.of("A", "B")
            .forEach(
                symbol -> client.putInstrument(Instrument.newBuilder().setSymbol(symbol).build()));
        patiently().until(() -> allowances(client) > 0);

        patiently().until(() -> resting(client, "A") > ORDERS / 2);
        assertThat(resting(client, "B")).isLessThan(ORDERS / 10);
        assertThat(allowances(client)).isLessThanOrEqualTo(1_000_000);

        client.submit(
            Request.newBuilder()
                .setSymbol("A")
                .setAccount("ann")
                .setMassCancel(MassCancel.getDefaultInstance())
                .build());
        patiently().until(() -> resting(client, "B") > ORDERS / 2);
      }
    }
  }

  /** Places more orders than the budget holds, and returns how many the book then has. */
  private int resting(OutcryClient client, String symbol) {
    try (OrderStream stream =
        client.openStream(StreamSettings.defaults(), new OrderListener() {})) {
      for (int i = 1; i < ORDERS; i++) {
        stream.send(order(symbol));
      }
      assertThat(stream.submit(order(symbol)).join().getRejectReason())
          .isEqualTo(RejectReason.REJECT_REASON_MEMORY_FULL);
    }
    List<Order> orders = new ArrayList<>();
    client.forEachRestingOrder(symbol, orders::add);
    return orders.size();
  }

  private static ConditionFactory patiently() {
    return await().atMost(Endpoints.PATIENCE);
  }

  private Request order(String symbol) {
    var place =
        Place.newBuilder().setOrderId(++lastId).setSide(Side.SIDE_BUY).setPrice(1).setQuantity(1);
    return Request.newBuilder().setSymbol(symbol).setAccount("ann").setPlace(place).build();
  }

  private static long allowances(OutcryClient client) {
    return client.clusterStatus().getNodesList().stream()
        .flatMap(node -> node.getPartitionsList().stream())
        .mapToLong(PartitionStatus::getMemoryAllowanceBytes)
        .sum();
  }
}

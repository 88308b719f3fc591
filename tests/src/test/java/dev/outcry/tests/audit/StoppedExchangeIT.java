package dev.outcry.tests.audit;

import static dev.outcry.tests.cluster.Run.outcry;
import static dev.outcry.tests.cluster.Run.outcryWith;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.OutcryClient;
import dev.outcry.server.Exchange;
import dev.outcry.server.ExchangeSettings;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.InProcess;
import dev.outcry.v1.Instrument;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The commands that open a stopped exchange's folder with --data. */
@Timeout(180)
class StoppedExchangeIT {
  @TempDir private Path folder;

  @Test
  void aWholeExchangesFolderIsAuditedOnceItHasStopped() {
    var gold = Instrument.newBuilder().setSymbol("GOLD").build();
    try (Exchange exchange =
            Exchange.start(ExchangeSettings.of(folder).withInstruments(List.of(gold)));
        OutcryClient client = OutcryClient.connect(exchange.grpcAddress())) {
      client.account("ann").submit(client.market("GOLD").buy("3").limit("7"));

      assertThat(outcry("audit", "--data", folder).errorLine(1)).contains("is in use", "--kafka");
      var serverVariables =
          Map.of("OUTCRY_DATA", folder.toString(), "OUTCRY_KAFKA", exchange.kafkaAddress());
      assertThat(outcryWith(serverVariables, "keys", "list").lines()).hasSize(1);
    }
    var elsewhere =
        Map.of("OUTCRY_KAFKA", Cluster.freeAddresses(1).get(0), "OUTCRY_KAFKA_CONFIG", "absent");
    List<String> audit = outcryWith(elsewhere, "audit", "--data", folder).lines();
    assertThat(audit.get(1)).matches(" *0 +0 to [1-9].* ok.*");
    assertThat(audit.get(2)).startsWith("No difference");
  }

  @Test
  void aBrokersFolderHoldsNoExchangeUntilItHasTopics() {
    try (var broker = new InProcess(Map.of(), "broker", "--data", folder, "--port", 0)) {
      assertThat(broker.kafka()).isNotEmpty();
    }
    assertThat(outcry("prune", "--data", folder).errorLine(1))
        .startsWith("outcry: the data folder " + folder + " holds no exchange: it has no topic");

    outcry("keys", "create", "--data", folder, "--role=operator", "--name=first", "--partitions=1")
        .lines();
    assertThat(outcry("keys", "list", "--data", folder).lines().get(1)).contains("first");
  }

  @Test
  void noFolderIsCreatedOrFormatted() {
    for (Path data : List.of(folder, folder.resolve("absent"))) {
      assertThat(outcry("keys", "create", "--role=operator", "--data", data).errorLine(1))
          .isEqualTo("outcry: the data folder " + data + " holds no exchange");
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aFolderAndAnAddressDoNotGoTogether() {
    String kafka = Cluster.freeAddresses(1).get(0);
    assertThat(outcry("audit", "--data", folder, "--kafka", kafka).errorLine(2))
        .contains("either --data");
  }
}

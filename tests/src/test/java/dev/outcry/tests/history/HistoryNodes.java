package dev.outcry.tests.history;

import static org.awaitility.Awaitility.await;

import dev.outcry.client.OutcryClient;
import dev.outcry.gateway.GatewayNode;
import dev.outcry.gateway.GatewaySettings;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.history.write.HistoryRetention;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.recorder.RecorderNode;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.RawCall;
import dev.outcry.v1.HistoryServiceGrpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A recorder and a gateway on one database, which join a running exchange in this process. */
final class HistoryNodes implements AutoCloseable {
  final DatabaseSettings database;

  /** A client of this gateway alone. */
  final OutcryClient client;

  /** Unlike the SDK, it makes each call once. */
  final HistoryServiceGrpc.HistoryServiceBlockingStub stub;

  private final KafkaJournal journal;
  private final GatewayNode gateway;
  private final ManagedChannel channel;
  private @Nullable RecorderNode recorder;

  /** Starts only the gateway. */
  HistoryNodes(KafkaJournal journal, DatabaseSettings database) throws IOException {
    this.journal = journal;
    this.database = database;
    gateway = GatewayNode.start(journal, GatewaySettings.of("127.0.0.1", 0).withHistory(database));
    await().atMost(Endpoints.PATIENCE).until(gateway::isTrading);
    String address = "127.0.0.1:" + gateway.port();
    client =
        OutcryClient.builder().gateways(List.of(address)).timeout(Endpoints.PATIENCE).connect();
    channel = RawCall.channel(address, InsecureChannelCredentials.create());
    stub = HistoryServiceGrpc.newBlockingStub(channel);
  }

  /** Does not wait, since history calls do. */
  HistoryNodes startRecorder() {
    recorder = RecorderNode.start(journal, database, HistoryRetention.FOR_EVER);
    return this;
  }

  void stopRecorder() {
    if (recorder != null) {
      recorder.close();
      recorder = null;
    }
  }

  /** Returns the rows of a table, each as text. */
  List<String> rows(String table) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (Connection connection =
            DriverManager.getConnection(database.url(), null, database.password());
        Statement sql = connection.createStatement();
        ResultSet row = sql.executeQuery("SELECT * FROM " + table)) {
      while (row.next()) {
        var cells = new StringJoiner(",");
        for (int column = 1; column <= row.getMetaData().getColumnCount(); column++) {
          // How many zeros end a sum depends on the batches that it was added up in.
          cells.add(
              String.valueOf(row.getString(column)).replaceFirst("(\\.\\d*[1-9])0+$|\\.0+$", "$1"));
        }
        rows.add(cells.toString());
      }
    }
    return rows.stream().sorted().toList();
  }

  @Override
  public void close() {
    channel.shutdownNow();
    client.close();
    gateway.close();
    stopRecorder();
  }
}

package dev.outcry.tests.server;

import static dev.outcry.tests.cluster.Run.outcry;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.SharedExchange;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a server says when it cannot start. */
class ClearLinesIT {
  @TempDir private Path folder;

  @Test
  void aTakenPortIsNamedWithItsFlag() throws IOException {
    String kafka = SharedExchange.get().kafka();
    try (var holder = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      int port = holder.getLocalPort();
      String taken =
          "outcry: cannot listen on 127.0.0.1:"
              + port
              + ": the port is already in use; choose another with ";

      assertThat(outcry("broker", "--data", folder, "--port", port).errorLine(1))
          .isEqualTo(taken + "--port");
      assertThat(outcry("gateway", "--kafka", kafka, "--port", port).errorLine(1))
          .isEqualTo(taken + "--port");
      assertThat(outcry("sequencer", "--kafka", kafka, "--port", port).errorLine(1))
          .isEqualTo(taken + "--port");
      assertThat(
              outcry("start", "--data", folder, "--port", 0, "--kafka-port", 0, "--http-port", port)
                  .errorLine(1))
          .isEqualTo(taken + "--http-port");
      assertThat(
              outcry("start", "--data", folder, "--http-port", 0, "--kafka-port", port)
                  .errorLine(1))
          .isEqualTo(taken + "--kafka-port");
    }
  }

  @Test
  void aDataFolderThatIsAFile() throws IOException {
    Path file = Files.createFile(folder.resolve("file"));

    assertThat(outcry("broker", "--data", file, "--port", 0).errorLine(1))
        .isEqualTo("outcry: cannot keep data in " + file + ": it is not a folder");
  }

  @Test
  void aBadInstrumentsFileStopsTheStartBeforeItBegins() throws IOException {
    Path file = Files.writeString(folder.resolve("bad.yaml"), "- symbol: A\n  tick: cent\n");
    Path data = folder.resolve("data");

    assertThat(
            outcry(
                    "start",
                    "--data",
                    data,
                    "--port",
                    0,
                    "--kafka-port",
                    0,
                    "--http-port",
                    0,
                    "--instruments",
                    file)
                .errorLine(2))
        .startsWith("outcry: " + file + ", line 2, column 9: tick must be a decimal");
    assertThat(data).doesNotExist();
  }

  /** As a process, so that a line logged by Kafka's client would count too. */
  @Test
  void anUnreachableKafka() {
    String nowhere = "127.0.0.1:" + Cluster.freePort();
    try (var cluster = new Cluster(folder)) {
      assertThat(cluster.start("matcher", "--kafka", nowhere).awaitExit().errorLine(1))
          .startsWith("outcry: cannot reach Kafka at " + nowhere);
    }
  }
}

package dev.outcry.server.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.server.http.HttpPort;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.junit.jupiter.api.Test;

class PortsTest {
  @Test
  void aUsualPortThatIsTakenGivesWayToAFreeOne() throws IOException {
    try (var holder = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        HttpPort http =
            Ports.listenOrFallBack(
                "127.0.0.1",
                null,
                holder.getLocalPort(),
                "--http-port",
                port -> HttpPort.open("127.0.0.1", port))) {
      assertThat(http.address())
          .startsWith("127.0.0.1:")
          .doesNotEndWith(":" + holder.getLocalPort());
    }
  }
}

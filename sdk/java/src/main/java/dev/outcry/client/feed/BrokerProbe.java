package dev.outcry.client.feed;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Arrays;

/** Detects at once that no broker is listening, where Kafka's client would keep retrying. */
final class BrokerProbe {
  private static final int CONNECT_TIMEOUT_MS = 1_000;

  private BrokerProbe() {}

  static boolean allRefuse(String addresses) {
    return Arrays.stream(addresses.split(",", -1)).allMatch(BrokerProbe::refuses);
  }

  private static boolean refuses(String address) {
    try {
      URI parts = new URI("//" + address.strip());
      return parts.getHost() != null
          && Arrays.stream(InetAddress.getAllByName(parts.getHost()))
              .allMatch(host -> refuses(new InetSocketAddress(host, parts.getPort())));
    } catch (URISyntaxException | IOException | IllegalArgumentException e) {
      // Kafka's client reports a bad address itself.
      return false;
    }
  }

  private static boolean refuses(InetSocketAddress address) {
    try (Socket probe = new Socket()) {
      probe.connect(address, CONNECT_TIMEOUT_MS);
      return false;
    } catch (IOException e) {
      return e instanceof ConnectException;
    }
  }
}

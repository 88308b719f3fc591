package dev.outcry.tests.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.HostAndPort;
import dev.outcry.tests.cluster.Endpoints;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Requests on a bare socket, since the JDK's client will not send a Host of our choosing. */
record Http(String address, Map<String, String> headers) {
  Http(String address) {
    this(address, Map.of("Host", address, "Content-Type", "application/json"));
  }

  /** An answer whose headers and body are still to be read. */
  record Answer(int status, BufferedReader rest) implements AutoCloseable {
    Stream<String> lines() {
      return rest.lines();
    }

    /** Reads to the end, and returns the status, the headers and the body. */
    String text() {
      try (Answer whole = this) {
        return status + "\n" + whole.lines().collect(Collectors.joining("\n"));
      }
    }

    @Override
    public void close() {
      try {
        rest.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  Http with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new Http(address, more);
  }

  Http withKey(String key) {
    return with("Authorization", "Bearer " + key);
  }

  String get(String path) {
    return send("GET", path, "").text();
  }

  String submit(String body) {
    return send("POST", "/api/submit", body).text();
  }

  /** A request to buy one at a price of 100 units. */
  static String order(String symbol, String account, String idempotencyKey) {
    return """
        {"request": {"symbol": "%s", "account": "%s",
                     "place": {"orderId": "1", "side": "SIDE_BUY", "price": "100", "quantity": "1"}},
         "idempotencyKey": "%s"}
        """
        .formatted(symbol, account, idempotencyKey);
  }

  Answer send(String method, String path, String body) {
    var request = new StringBuilder(method + " " + path + " HTTP/1.0\r\n");
    with("Content-Length", String.valueOf(body.length()))
        .headers
        .forEach((name, value) -> request.append(name + ": " + value + "\r\n"));
    HostAndPort server = HostAndPort.fromString(address);
    try {
      var socket = new Socket(server.getHost(), server.getPort());
      socket.setSoTimeout((int) Endpoints.PATIENCE.toMillis());
      socket.getOutputStream().write((request + "\r\n" + body).getBytes(UTF_8));
      var answer = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      return new Answer(Integer.parseInt(answer.readLine().substring(9, 12)), answer);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

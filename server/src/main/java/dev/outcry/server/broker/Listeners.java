package dev.outcry.server.broker;

import dev.outcry.journal.JournalException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.server.ServerSocketFactory;

/**
 * A broker's two sockets, bound before Kafka starts, so that a taken port fails at once and a free
 * one cannot be lost to another process.
 */
record Listeners(ServerSocketChannel client, ServerSocketChannel controller)
    implements ServerSocketFactory, AutoCloseable {
  private static final int BACKLOG = 512;

  static Listeners bind(BrokerSettings settings) throws IOException {
    ServerSocketChannel client = bind(settings.host(), settings.port());
    try {
      if (settings.controllers().isEmpty()) {
        return new Listeners(client, bind("127.0.0.1", 0));
      }
      String own = settings.controllers().get(settings.nodeId() - 1);
      return new Listeners(client, bindController(settings.host(), Utils.getPort(own)));
    } catch (IOException | RuntimeException e) {
      client.close();
      throw e;
    }
  }

  private static ServerSocketChannel bindController(String host, int port) {
    try {
      return bind(host, port);
    } catch (IOException e) {
      throw new JournalException(
          "the controller cannot listen on "
              + Utils.formatAddress(host, port)
              + ": "
              + e.getMessage());
    }
  }

  private static ServerSocketChannel bind(String host, int port) throws IOException {
    ServerSocketChannel channel = ServerSocketChannel.open();
    try {
      channel.setOption(StandardSocketOptions.SO_REUSEADDR, true);
      channel.socket().bind(new InetSocketAddress(host, port), BACKLOG);
      channel.configureBlocking(false);
      return channel;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  int clientPort() {
    return client.socket().getLocalPort();
  }

  int controllerPort() {
    return controller.socket().getLocalPort();
  }

  @Override
  public ServerSocketChannel openServerSocket(
      String listener, InetSocketAddress address, int backlog, int receiveBufferBytes) {
    return listener.equals(BrokerConfig.CONTROLLER_LISTENER) ? controller : client;
  }

  @Override
  public void close() throws IOException {
    client.close();
    controller.close();
  }
}

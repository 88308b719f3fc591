package dev.outcry.gateway;

import dev.outcry.gateway.access.AccessInterceptor;
import dev.outcry.gateway.access.KeyRing;
import dev.outcry.gateway.routing.SequencerMonitor;
import dev.outcry.gateway.rpc.NodeDrainer;
import dev.outcry.gateway.rpc.PublicServer;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.history.read.HistoryReader;
import dev.outcry.journal.Journal;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.keys.KeyLog;
import dev.outcry.journal.keys.KeySecret;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.runtime.Node;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.NodeRole;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** A running gateway: a {@link GatewayLoop} behind the public gRPC server and its API keys. */
public final class GatewayNode implements Node {
  private static final long BACKLOG_BYTES = 4 << 20;

  private final NodeContext context;
  private final KeyRing keys;
  private final Worker keyReader;
  private final AccessInterceptor access;
  private final StatusReporter status;
  private final GatewayLoop loop;
  private final NodeDrainer drainer;
  private final @Nullable LogEnds logEnds;
  private final @Nullable HistoryReader history;
  private final List<PublicServer> servers = new CopyOnWriteArrayList<>();

  private GatewayNode(NodeContext context, GatewaySettings settings) {
    this.context = context;
    keys = new KeyRing(settings.limits());
    access = new AccessInterceptor(keys, settings.limits());
    keyReader = context.newWorker("keys");
    KeyLog.follow(context.journal(), keyReader, keys::apply);
    status = new StatusReporter(context, NodeRole.NODE_ROLE_GATEWAY, this);
    status.setMemoryBudget(settings.memoryBudgetBytes());
    loop =
        new GatewayLoop(
            context,
            status,
            executor ->
                new SequencerMonitor(
                    context, status, new GrpcSequencerTransport(settings, executor)),
            executor -> new GrpcMatcherLinks(settings, executor),
            BACKLOG_BYTES);
    drainer = new NodeDrainer(context, status.watch());
    DatabaseSettings database = settings.history();
    if (database == null) {
      logEnds = null;
      history = null;
    } else {
      logEnds = new LogEnds(context, loop.executor());
      history = new HistoryReader(database, logEnds);
    }
    status.start();
  }

  /**
   * Starts to serve, whether or not the other roles are up.
   *
   * @throws IOException if the port cannot be opened
   */
  public static GatewayNode start(Journal journal, GatewaySettings settings) throws IOException {
    NodeContext context = new NodeContext(journal, Platform.LOCAL);
    try {
      GatewayNode node = new GatewayNode(context, settings);
      node.serve(settings);
      return node;
    } catch (IOException | RuntimeException e) {
      context.abandon();
      throw e;
    }
  }

  private int serve(GatewaySettings settings) throws IOException {
    PublicServer server =
        new PublicServer(
            settings,
            access,
            loop,
            status.watch(),
            drainer,
            history,
            context.journal().partitions());
    servers.add(server);
    server.start();
    return server.port();
  }

  public int port() {
    return servers.get(0).port();
  }

  /**
   * Serves the API on a free loopback port too, with the same keys and no TLS, and returns the
   * port. It is for clients inside this process.
   */
  public int openLocalPort() throws IOException {
    return serve(GatewaySettings.of("127.0.0.1", 0));
  }

  /** Returns an operator's key that is stored nowhere, and that only this gateway accepts. */
  public KeySecret ownKey() {
    return keys.own();
  }

  /** Returns whether every partition has answered this gateway since it started. */
  public boolean isTrading() {
    return loop.isTrading();
  }

  @Override
  public boolean isReady() {
    return status.isFit() && !stopped().isDone();
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return context.stopped();
  }

  @Override
  public void close() {
    servers.forEach(PublicServer::drain);
    loop.close();
    servers.forEach(PublicServer::close);
    keyReader.close();
    drainer.close();
    if (history != null && logEnds != null) {
      history.close();
      logEnds.close();
    }
    status.close();
    stopped().complete(null);
  }
}

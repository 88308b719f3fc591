package dev.outcry.gateway;

import dev.outcry.gateway.access.AccessInterceptor;
import dev.outcry.gateway.access.KeyRing;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.rpc.PublicServer;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Mailbox;
import dev.outcry.journal.WallClock;
import dev.outcry.journal.Worker;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.keys.KeyLog;
import dev.outcry.journal.keys.KeySecret;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.runtime.Node;
import dev.outcry.v1.NodeRole;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.common.KafkaException;

/** Runs a {@link Gateway} between its clients, the sequencers and Kafka. */
public final class GatewayNode implements Node {
  private static final Duration IDLE_WAIT = Duration.ofMillis(100);
  private static final long BACKLOG_BYTES = 4 << 20;

  private final CompletableFuture<Void> stopped = new CompletableFuture<>();
  private final Mailbox mailbox = new Mailbox();
  private final GrpcSequencerLinks links;
  private final DirectoryClient symbols;
  private final StoredEvents history;
  private final ClusterStatusCache cluster;
  private final StatusReporter board;
  private final Gateway gateway;
  private final KeyRing keys;
  private final AccessInterceptor guard;
  private final PublicServer server;
  private final List<PublicServer> servers = new CopyOnWriteArrayList<>();
  private final Worker keyReader;
  private final Worker loop;
  private final Worker reader;
  private final CompletableFuture<?> probes;

  private GatewayNode(KafkaJournal journal, GatewaySettings settings) {
    List<EventPosition> start = eventEnds(journal);
    keys = new KeyRing(settings.limits());
    guard = new AccessInterceptor(keys, settings.limits());
    KeyLog.Follower follower = new KeyLog.Follower(journal, keys::apply);
    keyReader = new Worker("keys", follower::step, follower::close, stopped);
    links = new GrpcSequencerLinks(settings, mailbox, this::linkBroke);
    symbols = new DirectoryClient(journal, mailbox, stopped);
    history = new StoredEvents(journal, mailbox, stopped);
    cluster = new ClusterStatusCache(journal, mailbox, stopped);
    board = new StatusReporter(journal, NodeRole.NODE_ROLE_GATEWAY, this);
    RecentEvents recent = new RecentEvents(start, history, mailbox);
    gateway =
        new Gateway(
            start,
            links,
            symbols,
            recent,
            BACKLOG_BYTES,
            WallClock::nowNs,
            new SecureRandom()::nextLong);
    probes = gateway.calls().callAll(Command.newBuilder());
    server = new PublicServer(settings, guard, gateway, cluster, mailbox);
    servers.add(server);
    Consumer<EventRecord> read =
        record -> {
          recent.add(record);
          gateway.read(record);
        };
    EventReader events = new EventReader(journal, start, mailbox, read, board.lag());
    reader = new Worker("events", events::step, events::close, stopped);
    loop = new Worker("gateway", this::step, this::finish, stopped);
  }

  /**
   * Starts to serve, whether or not the other roles are up.
   *
   * @throws IOException if the port cannot be opened
   */
  public static GatewayNode start(KafkaJournal journal, GatewaySettings settings)
      throws IOException {
    GatewayNode node = new GatewayNode(journal, settings);
    node.loop.start();
    node.reader.start();
    node.keyReader.start();
    node.board.start();
    try {
      node.server.start();
    } catch (IOException e) {
      node.close();
      throw e;
    }
    return node;
  }

  private static List<EventPosition> eventEnds(KafkaJournal journal) {
    try (LogScanner scanner = LogScanner.ofAll(journal)) {
      return IntStream.range(0, journal.partitions()).mapToObj(scanner::eventsEnd).toList();
    } catch (KafkaException e) {
      throw new JournalException(
          "cannot read from " + journal.settings() + ": " + e.getMessage(), e);
    }
  }

  private void linkBroke(String address) {
    gateway.linkBroke(address);
  }

  private void step() {
    mailbox.runWaiting(IDLE_WAIT);
    gateway.flush();
  }

  private void finish() {
    gateway.handOver();
    links.keepOnly(Set.of());
  }

  public int port() {
    return server.port();
  }

  /**
   * Serves the API on a free loopback port too, with the same keys and no TLS, and returns the
   * port. It is for clients inside this process.
   */
  public int openLocalPort() throws IOException {
    PublicServer local =
        new PublicServer(GatewaySettings.of("127.0.0.1", 0), guard, gateway, cluster, mailbox);
    servers.add(local);
    local.start();
    return local.port();
  }

  /** Returns an operator's key that is stored nowhere, and that only this gateway accepts. */
  public KeySecret ownKey() {
    return keys.own();
  }

  /** Returns whether every partition has answered this gateway since it started. */
  public boolean isTrading() {
    return probes.isDone();
  }

  @Override
  public boolean isReady() {
    return !stopped.isDone();
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return stopped;
  }

  @Override
  public void close() {
    servers.forEach(PublicServer::drain);
    // First, so that its clients are on their way to another gateway.
    loop.close();
    reader.close();
    servers.forEach(PublicServer::close);
    keyReader.close();
    symbols.close();
    history.close();
    cluster.close();
    board.close();
    stopped.complete(null);
  }
}

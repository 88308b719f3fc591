package dev.outcry.sequencer;

import dev.outcry.journal.Mailbox;
import dev.outcry.journal.Topic;
import dev.outcry.journal.WallClock;
import dev.outcry.journal.Worker;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.log.Appender;
import dev.outcry.journal.ownership.Ownership;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.Duties;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.runtime.Node;
import dev.outcry.v1.NodeRole;
import io.grpc.Server;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Runs a {@link Sequencer} between gRPC and Kafka. */
public final class SequencerNode implements Node {
  public static final String ROLE = "sequencer";

  private static final Duration IDLE_WAIT = Duration.ofMillis(200);

  private final CompletableFuture<Void> stopped = new CompletableFuture<>();
  private final Mailbox mailbox = new Mailbox();
  private final Server server;
  private final Server inProcess;
  private final String address;
  private final Appender log;
  private final ClaimWatcher watcher;
  private final Ownership ownership;
  private final StatusReporter board;
  private final Sequencer sequencer;
  private final List<Worker> workers;
  private volatile boolean assigned;
  private volatile boolean claiming;

  @SuppressWarnings("NullAway") // Requests reach the sequencer only once the workers have started.
  private SequencerNode(KafkaJournal journal, SequencerSettings settings) throws IOException {
    var service = new AppendService(mailbox, request -> this.sequencer().offer(request));
    server =
        NettyServerBuilder.forAddress(
                new InetSocketAddress(settings.host(), settings.port()), settings.toGateways())
            .directExecutor()
            .permitKeepAliveTime(5, TimeUnit.SECONDS)
            .addService(service)
            .build()
            .start();
    board = new StatusReporter(journal, NodeRole.NODE_ROLE_SEQUENCER, this);
    log = new Appender(journal, Topic.COMMANDS);
    watcher = new ClaimWatcher(journal, new Claims());
    ownership = new Ownership(journal, ROLE, this::assigned, stopped);
    String host = settings.advertisedHost();
    address = (host.contains(":") ? "[" + host + "]" : host) + ":" + server.getPort();
    inProcess =
        InProcessServerBuilder.forName(address)
            .directExecutor()
            .addService(service)
            .build()
            .start();
    sequencer =
        new Sequencer(
            address,
            settings.snapshotInterval(),
            log,
            new SecureRandom()::nextLong,
            ownership::confirm);
    workers =
        List.of(
            new Worker(ROLE, this::step, log::close, stopped),
            new Worker("claims", watcher::step, watcher::close, stopped));
  }

  /**
   * Starts listening, and joins the other sequencers.
   *
   * @throws IOException if the port cannot be opened
   */
  public static SequencerNode start(KafkaJournal journal, SequencerSettings settings)
      throws IOException {
    SequencerNode node = new SequencerNode(journal, settings);
    for (int partition = 0; partition < journal.partitions(); partition++) {
      node.ownership.setWarm(partition, true);
    }
    node.workers.forEach(Worker::start);
    node.ownership.start();
    node.board.start();
    return node;
  }

  private Sequencer sequencer() {
    return sequencer;
  }

  private void assigned(Duties duties) {
    watcher.watch(duties.getOwnedList());
    board.assigned(duties);
  }

  private void step() {
    mailbox.runWaiting(IDLE_WAIT);
    if (log.recover()) {
      sequencer.sendFailed();
      noteClaims();
    }
    sequencer.flush(WallClock.nowNs());
  }

  private void noteClaims() {
    claiming = sequencer.isClaiming();
    watcher.hurry(claiming);
  }

  /** Returns the address in its claims, which is also its name to gateways in this process. */
  public String address() {
    return address;
  }

  public int port() {
    return server.getPort();
  }

  @Override
  public boolean isReady() {
    return assigned && !claiming && !stopped.isDone();
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return stopped;
  }

  @Override
  public void close() {
    ownership.close();
    inProcess.shutdownNow();
    server.shutdownNow();
    workers.forEach(Worker::close);
    board.close();
    stopped.complete(null);
  }

  /** A partition is claimed only once it is watched, or the claim could be missed. */
  private final class Claims implements ClaimWatcher.Listener {
    @Override
    public void watching(List<Integer> partitions) {
      mailbox.execute(
          () -> {
            sequencer.own(partitions);
            noteClaims();
            assigned = true;
          });
    }

    @Override
    public void claimed(int partition, Claim claim, LogPosition position) {
      mailbox.execute(
          () -> {
            sequencer.claimed(partition, claim, position);
            noteClaims();
          });
    }
  }
}

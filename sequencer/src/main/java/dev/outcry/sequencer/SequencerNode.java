package dev.outcry.sequencer;

import dev.outcry.journal.Journal;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.Appender;
import dev.outcry.journal.ownership.Ownership;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.Duties;
import dev.outcry.runtime.Node;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.NodeRole;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A running sequencer: a {@link Sequencer} on its thread, between the gateways and Kafka. */
public final class SequencerNode implements Node {
  public static final String ROLE = "sequencer";

  private static final Duration IDLE_WAIT = Duration.ofMillis(200);

  private final NodeContext context;
  private final AppendListener gateways;
  private final Worker worker;
  private final String address;
  private final Appender log;
  private final ClaimWatcher watcher;
  private final Ownership ownership;
  private final StatusReporter status;
  private final Sequencer sequencer;
  private volatile boolean ready;

  /** Starts on any platform and network. */
  public SequencerNode(NodeContext context, AppendListener gateways, long snapshotInterval)
      throws IOException {
    this.context = context;
    this.gateways = gateways;
    worker = context.newWorker(ROLE);
    address = gateways.listen(worker, this::offer);
    status = new StatusReporter(context, NodeRole.NODE_ROLE_SEQUENCER, this);
    status.setAddress(address);
    log = new Appender(context.journal(), Topic.COMMANDS);
    watcher = new ClaimWatcher(context, this::tell);
    ownership = new Ownership(context, ROLE, status, this::assigned);
    sequencer =
        new Sequencer(
            address, snapshotInterval, log, context.platform()::nonce, ownership::confirm);
    // A sequencer has no state to load, so it can take any partition at once.
    IntStream.range(0, context.journal().partitions()).forEach(p -> ownership.setWarm(p, true));
    worker.start(this::step, log::close);
    status.start();
    ownership.start();
  }

  /**
   * Starts listening, and joins the other sequencers.
   *
   * @throws IOException if the port cannot be opened
   */
  public static SequencerNode start(Journal journal, SequencerSettings settings)
      throws IOException {
    NodeContext context = new NodeContext(journal, Platform.LOCAL);
    AppendListener listener = new GrpcAppendListener(settings);
    try {
      return new SequencerNode(context, listener, settings.snapshotInterval());
    } catch (IOException | RuntimeException e) {
      listener.close();
      context.abandon();
      throw e;
    }
  }

  private void offer(AppendRequest request) {
    sequencer.offer(request);
  }

  private void assigned(Duties duties) {
    watcher.watch(duties.getOwnedList());
    status.assigned(duties);
  }

  private Duration step() {
    if (log.recover()) {
      sequencer.sendFailed();
      noteClaims();
    }
    sequencer.flush(context.platform().wallClockNs());
    return IDLE_WAIT;
  }

  /** Runs an action on the sequencer's thread. */
  private void tell(Consumer<Sequencer> action) {
    worker.execute(
        () -> {
          action.accept(sequencer);
          noteClaims();
        });
  }

  private void noteClaims() {
    ready = !sequencer.isClaiming();
    watcher.hurry(!ready);
  }

  /** Returns the HOST:PORT that it advertises to gateways. */
  public String address() {
    return address;
  }

  public int port() {
    return Integer.parseInt(address.substring(address.lastIndexOf(':') + 1));
  }

  @Override
  public boolean isReady() {
    return ready && !stopped().isDone();
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return context.stopped();
  }

  @Override
  public void close() {
    ownership.close();
    gateways.close();
    worker.close();
    watcher.close();
    status.close();
    stopped().complete(null);
  }
}

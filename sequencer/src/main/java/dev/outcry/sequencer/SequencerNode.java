package dev.outcry.sequencer;

import dev.outcry.journal.Journal;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.ownership.Ownership;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Duties;
import dev.outcry.runtime.Node;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.NodeRole;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A running sequencer: a {@link Leadership} on its thread, between the gateways and Kafka. */
public final class SequencerNode implements Node {
  public static final String ROLE = "sequencer";

  // For how long a stopping sequencer goes on serving what no other has taken.
  private static final int HANDOVER_CHECKS = 20;
  private static final Duration HANDOVER_CHECK = Duration.ofMillis(50);

  private final NodeContext context;
  private final AppendListener gateways;
  private final Worker worker;
  private final String address;
  private final StatusReporter status;
  private final Ownership ownership;
  private final Leadership leadership;

  /** When the group was last told what this node holds. It belongs to the group's thread. */
  private long joinedAtNs;

  /** Starts on any platform and network. */
  public SequencerNode(NodeContext context, AppendListener gateways, long snapshotInterval)
      throws IOException {
    this.context = context;
    this.gateways = gateways;
    worker = context.newWorker(ROLE);
    address = gateways.listen(worker, this::leadership);
    status = new StatusReporter(context, NodeRole.NODE_ROLE_SEQUENCER, this);
    status.setAddress(address);
    ownership = new Ownership(context, ROLE, status, this::assigned);
    leadership = new Leadership(context, worker, status, ownership, address, snapshotInterval);
    status.watch().onReport(report -> worker.execute(() -> leadership.nodeSeen(report)));
    worker.start(leadership::step, leadership::finish);
    status.start();
    ownership.start(this::joining, leadership::canServe);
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

  private Leadership leadership() {
    return leadership;
  }

  private List<Integer> joining() {
    joinedAtNs = context.platform().monotonicNs();
    return leadership.held();
  }

  private void assigned(Duties duties) {
    long basisNs = joinedAtNs;
    worker.execute(() -> leadership.assigned(duties, basisNs));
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
    return leadership.isReady() && !stopped().isDone();
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return context.stopped();
  }

  @Override
  public void close() {
    leadership.leave();
    ownership.close();
    for (int i = 0; i < HANDOVER_CHECKS && leadership.awaitsSuccessor(); i++) {
      context.platform().sleep(HANDOVER_CHECK);
    }
    gateways.close();
    worker.close();
    leadership.stopWatching();
    status.close();
    stopped().complete(null);
  }
}

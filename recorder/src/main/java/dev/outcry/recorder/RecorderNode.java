package dev.outcry.recorder;

import dev.outcry.history.DatabaseSettings;
import dev.outcry.history.HistoryException;
import dev.outcry.history.write.HistoryRetention;
import dev.outcry.history.write.HistoryStore;
import dev.outcry.history.write.SqlHistoryStore;
import dev.outcry.journal.Journal;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.ownership.Ownership;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Duties;
import dev.outcry.runtime.Node;
import dev.outcry.runtime.Platform;
import dev.outcry.v1.NodeRole;
import java.util.concurrent.CompletableFuture;

/**
 * A running recorder. It replays the commands of the partitions that it owns through the matcher's
 * own state machine, and commits the rows together with its position. Nothing waits for it but
 * history calls and the pruning of the log.
 */
public final class RecorderNode implements Node {
  public static final String ROLE = "recorder";

  private final CompletableFuture<Void> stopped;
  private final StatusReporter status;
  private final Ownership ownership;
  private final RecordingLoop loop;

  /** Starts on any platform and store. It closes the store when it stops. */
  public RecorderNode(NodeContext context, HistoryStore store, HistoryRetention retention) {
    stopped = context.stopped();
    status = new StatusReporter(context, NodeRole.NODE_ROLE_RECORDER, this);
    ownership = new Ownership(context, ROLE, status, this::assigned);
    loop =
        new RecordingLoop(
            context, status, store, retention, ownership::confirm, ownership::setWarm);
    status.start();
    ownership.start();
  }

  /** Joins the other recorders, whether or not the database is up. */
  public static RecorderNode start(
      Journal journal, DatabaseSettings database, HistoryRetention retention) {
    NodeContext context = new NodeContext(journal, Platform.LOCAL);
    try {
      return new RecorderNode(context, new SqlHistoryStore(database), retention);
    } catch (RuntimeException e) {
      context.abandon();
      throw e;
    }
  }

  private void assigned(Duties duties) {
    // History can wait for a snapshot to load, so no recorder stands by.
    status.assigned(duties.toBuilder().clearStandby().build());
    loop.assign(duties);
  }

  /** Completes when the database first turns this recorder away. It goes on trying. */
  public CompletableFuture<HistoryException> refused() {
    return loop.refused();
  }

  @Override
  public boolean isReady() {
    return loop.isReady() && status.isFit() && !stopped.isDone();
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return stopped;
  }

  @Override
  public void close() {
    // A write after the next owner has loaded would only make that one load again.
    loop.close();
    ownership.close();
    status.close();
    stopped.complete(null);
  }
}

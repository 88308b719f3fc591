package dev.outcry.matcher.node;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.Worker;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.ownership.Ownership;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Duties;
import dev.outcry.runtime.Node;
import dev.outcry.v1.NodeRole;
import java.util.concurrent.CompletableFuture;

/** A matcher: owns some partitions, stands by for others, and publishes their events and feeds. */
public final class MatcherNode implements Node {
  public static final String ROLE = "matcher";

  private final CompletableFuture<Void> stopped = new CompletableFuture<>();
  private final StatusReporter board;
  private final Ownership ownership;
  private final FeedPublisher feeds;
  private final MatchingLoop matching;
  private final Worker matchingThread;
  private final Worker feedThread;

  private MatcherNode(KafkaJournal journal) {
    board = new StatusReporter(journal, NodeRole.NODE_ROLE_MATCHER, this);
    ownership = new Ownership(journal, ROLE, this::assigned, stopped);
    feeds = new FeedPublisher(journal, board.feedLag(), ownership::confirm);
    matching = new MatchingLoop(journal, board, feeds::eventsFed, ownership::setWarm, stopped);
    matchingThread = new Worker(ROLE, matching::step, matching::close, stopped);
    feedThread = new Worker("feeds", feeds::step, feeds::close, stopped);
  }

  /** Joins the other matchers. */
  public static MatcherNode start(KafkaJournal journal) {
    MatcherNode node = new MatcherNode(journal);
    node.matchingThread.start();
    node.feedThread.start();
    node.ownership.start();
    node.board.start();
    return node;
  }

  private void assigned(Duties duties) {
    board.assigned(duties);
    matching.assign(duties);
    feeds.own(duties.getOwnedList());
  }

  /** Completes with the cause when a partition first stops. The others go on. */
  public CompletableFuture<JournalException> halted() {
    return matching.halted().copy();
  }

  @Override
  public boolean isReady() {
    return matching.isReady() && !stopped.isDone();
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return stopped;
  }

  @Override
  public void close() {
    // The next owner would fence it anyway.
    feedThread.close();
    ownership.close();
    matchingThread.close();
    board.close();
    stopped.complete(null);
  }
}

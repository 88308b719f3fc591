package dev.outcry.matcher.node;

import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.ownership.Ownership;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Duties;
import dev.outcry.runtime.Node;
import dev.outcry.runtime.Platform;
import dev.outcry.v1.NodeRole;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A running matcher. It owns some partitions and stands by for others. */
public final class MatcherNode implements Node {
  public static final String ROLE = "matcher";

  /** Shared among the partitions. A standby that needs more than its share is loaded afresh. */
  private static final long KEPT_EVENT_BYTES = 64 << 20;

  private final CompletableFuture<Void> stopped;
  private final StatusReporter status;
  private final Ownership ownership;
  private final FeedPublisher feeds;
  private final MatchingLoop matching;
  private final @Nullable LogRetention retention;

  /** Starts on any platform. Each replica keeps so many bytes of its latest events. */
  public MatcherNode(NodeContext context, long keptEventBytes, RetentionPolicy policy) {
    RetentionPolicy share = policy.sharedBy(context.journal().partitions());
    stopped = context.stopped();
    status = new StatusReporter(context, NodeRole.NODE_ROLE_MATCHER, this);
    ownership = new Ownership(context, ROLE, status, this::assigned);
    feeds = new FeedPublisher(context, status, ownership::confirm);
    matching =
        new MatchingLoop(
            context, status, feeds::eventsFed, ownership::setWarm, keptEventBytes, share);
    retention = policy.keepsAll() ? null : new LogRetention(context, share, matching::published);
    status.start();
    ownership.start();
  }

  /** Joins the other matchers, and deletes nothing. */
  public static MatcherNode start(Journal journal) {
    return start(journal, RetentionPolicy.KEEP_ALL);
  }

  /** Joins the other matchers, and applies a policy to the partitions that it comes to own. */
  public static MatcherNode start(Journal journal, RetentionPolicy policy) {
    NodeContext context = new NodeContext(journal, Platform.LOCAL);
    try {
      return new MatcherNode(context, KEPT_EVENT_BYTES / Math.max(4, journal.partitions()), policy);
    } catch (RuntimeException e) {
      context.abandon();
      throw e;
    }
  }

  private void assigned(Duties duties) {
    status.assigned(duties);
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
    // The feeds stop first, since the next owner would fence them anyway.
    feeds.close();
    ownership.close();
    matching.close();
    if (retention != null) {
      retention.close();
    }
    status.close();
    stopped.complete(null);
  }
}

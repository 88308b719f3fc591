package dev.outcry.matcher.node;

import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.ownership.Ownership;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Duties;
import dev.outcry.matcher.link.GrpcLinkListener;
import dev.outcry.matcher.link.LinkListener;
import dev.outcry.matcher.link.LinkSettings;
import dev.outcry.runtime.Node;
import dev.outcry.runtime.Platform;
import dev.outcry.v1.NodeRole;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A running matcher. It owns some partitions and stands by for others. */
public final class MatcherNode implements Node {
  public static final String ROLE = "matcher";

  /** Shared among the partitions. It holds some seconds of a busy exchange's events. */
  private static final long KEPT_EVENT_BYTES =
      Math.min(48 << 20, Runtime.getRuntime().maxMemory() / 8);

  private final CompletableFuture<Void> stopped;
  private final StatusReporter status;
  private final Ownership ownership;
  private final FeedPublisher feeds;
  private final MatchingLoop matching;
  private final LinkListener gateways;
  private final String address;
  private final @Nullable LogRetention retention;

  /** Starts on any platform and network. The replicas keep so many bytes of their latest events. */
  public MatcherNode(
      NodeContext context, LinkListener gateways, long keptEventBytes, RetentionPolicy policy)
      throws IOException {
    this.gateways = gateways;
    RetentionPolicy share = policy.sharedBy(context.journal().partitions());
    stopped = context.stopped();
    status = new StatusReporter(context, NodeRole.NODE_ROLE_MATCHER, this);
    ownership = new Ownership(context, ROLE, status, this::assigned);
    feeds = new FeedPublisher(context, status, ownership::confirm);
    matching =
        new MatchingLoop(context, status, feeds::fed, ownership::setWarm, keptEventBytes, share);
    address = matching.listen(gateways);
    status.setAddress(address);
    retention = policy.keepsAll() ? null : new LogRetention(context, share, matching::published);
    status.start();
    ownership.start();
  }

  /** Joins the other matchers, and opens no port, so that gateways read its events from Kafka. */
  public static MatcherNode start(Journal journal, RetentionPolicy policy) {
    try {
      return start(journal, LinkListener.NONE, policy);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Joins the other matchers, and applies a policy to the partitions that it comes to own.
   *
   * @throws IOException if the port cannot be opened
   */
  public static MatcherNode start(Journal journal, LinkSettings link, RetentionPolicy policy)
      throws IOException {
    return start(journal, new GrpcLinkListener(link), policy);
  }

  private static MatcherNode start(Journal journal, LinkListener listener, RetentionPolicy policy)
      throws IOException {
    NodeContext context = new NodeContext(journal, Platform.LOCAL);
    try {
      return new MatcherNode(context, listener, KEPT_EVENT_BYTES, policy);
    } catch (IOException | RuntimeException e) {
      listener.close();
      context.abandon();
      throw e;
    }
  }

  /** Returns the HOST:PORT that it advertises to gateways, or nothing if it opens no port. */
  public String address() {
    return address;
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
    return matching.isReady() && status.isFit() && !stopped.isDone();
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
    gateways.close();
    matching.close();
    if (retention != null) {
      retention.close();
    }
    status.close();
    stopped.complete(null);
  }
}

package dev.outcry.gateway.events;

import dev.outcry.gateway.delivery.EventHistory;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.delivery.EventSubscription;
import dev.outcry.journal.BlockingCalls;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.NodeContext;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.EventQuery;
import dev.outcry.log.v1.EventRun;
import dev.outcry.runtime.Platform;
import dev.outcry.v1.Cursor;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads past events for the clients that are behind, from a matcher's memory if they are recent,
 * and else from Kafka.
 *
 * <p>Only a few reads are under way at once. The others wait here, where a client that leaves
 * withdraws its own, so the limit on streams bounds them. In a mailbox, clients that kept coming
 * and going could pile reads up until the gateway's thread had to wait.
 */
public final class PastEvents implements EventHistory, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PastEvents.class);
  private static final int MAX_ASKED = 8;

  private record Read(long id, Cursor from, long until, Consumer<Page> done) {}

  /** Reads up to {@code lastId} were made before this was asked, so its filter suits them too. */
  private record Asked(Read read, MatcherPeer peer, long lastId) {}

  private final Platform platform;
  private final LogScanner scanner;
  private final BlockingCalls calls;
  private final Map<Long, Read> forMatchers = new LinkedHashMap<>();
  private final Map<Long, Asked> asked = new LinkedHashMap<>();
  private final Map<Long, Read> forKafka = new LinkedHashMap<>();

  /** How many of each partition's events Kafka has been seen to have. */
  private final long[] published;

  private IntFunction<@Nullable MatcherPeer> sources = partition -> null;
  private long lastQueryId;
  private boolean scanning;

  public PastEvents(NodeContext node, Executor loop, List<EventPosition> start) {
    platform = node.platform();
    published = start.stream().mapToLong(EventPosition::getNextNumber).toArray();
    scanner = node.journal().scanner();
    calls = new BlockingCalls(node, "history", loop, scanner::close);
  }

  /** Names the matcher, if any, that serves each partition. */
  void askFirst(IntFunction<@Nullable MatcherPeer> matchers) {
    sources = matchers;
  }

  long newQueryId() {
    return ++lastQueryId;
  }

  void notePublished(int partition, long events) {
    published[partition] = Math.max(published[partition], events);
  }

  @Override
  public Runnable read(Cursor from, long until, Consumer<Page> done) {
    long id = newQueryId();
    forMatchers.put(id, new Read(id, from, until, done));
    return () -> {
      forMatchers.remove(id);
      forKafka.remove(id);
    };
  }

  /** Takes a run, and returns false if it answers none of these reads. */
  boolean answered(EventRun run) {
    Asked answered = asked.isEmpty() ? null : asked.remove(run.getId());
    if (answered == null) {
      return false;
    }
    if (run.getGone()) {
      forKafka.put(run.getId(), answered.read);
    } else if (run.getOtherHistory()) {
      answered.read.done.accept(Page.failed(EventSubscription.OTHER_HISTORY));
    } else {
      finish(answered.read, Page.of(EventRecord.decode(run)), answered.lastId);
    }
    return true;
  }

  /** Gives up the reads that were asked of matchers that are no longer in touch. */
  void retryUnless(Predicate<MatcherPeer> inTouch) {
    for (Asked each : List.copyOf(asked.values())) {
      if (!inTouch.test(each.peer)) {
        asked.remove(each.read.id);
        each.read.done.accept(Page.of(List.of()));
      }
    }
  }

  /**
   * Gives a page to its reader, and to all who wait for the same events, as after a gateway's
   * death.
   */
  private void finish(Read read, Page page, long lastId) {
    List<Read> served = new ArrayList<>(List.of(read));
    if (!page.records().isEmpty()) {
      long last = page.records().get(page.records().size() - 1).header().getNumber();
      Stream.concat(forMatchers.values().stream(), forKafka.values().stream())
          .filter(
              other -> other.id <= lastId && other.from.getPartition() == read.from.getPartition())
          .filter(
              other ->
                  other.from.getNextEvent() >= read.from.getNextEvent()
                      && other.from.getNextEvent() <= last)
          .forEach(served::add);
    }
    for (Read each : served) {
      forMatchers.remove(each.id);
      forKafka.remove(each.id);
      each.done.accept(page);
    }
  }

  /** Starts as many of the waiting reads as it may. Call it after all work. */
  void startNext() {
    while (asked.size() < MAX_ASKED && !forMatchers.isEmpty()) {
      Read read = takeFirst(forMatchers);
      MatcherPeer peer = sources.apply(read.from.getPartition());
      if (peer == null) {
        forKafka.put(read.id, read);
      } else {
        asked.put(read.id, new Asked(read, peer, lastQueryId));
        peer.ask(EventQuery.newBuilder().setId(read.id).setFrom(read.from).setUntil(read.until));
      }
    }
    if (!scanning && !forKafka.isEmpty()) {
      scan(takeFirst(forKafka));
    }
  }

  private void scan(Read read) {
    scanning = true;
    boolean isPublished = read.from.getNextEvent() < published[read.from.getPartition()];
    Consumer<Page> finish =
        page -> {
          scanning = false;
          finish(read, page, Long.MAX_VALUE);
        };
    calls.run(
        () -> StoredEvents.read(scanner, platform, read.from, read.until, isPublished),
        finish,
        missing -> {
          LOG.info("A client cannot resume: {}", missing.getMessage());
          finish.accept(StoredEvents.pruned());
        });
  }

  private static Read takeFirst(Map<Long, Read> reads) {
    Read first = reads.values().iterator().next();
    reads.remove(first.id);
    return first;
  }

  @Override
  public void close() {
    calls.close();
  }
}

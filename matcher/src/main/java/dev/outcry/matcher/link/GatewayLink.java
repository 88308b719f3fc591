package dev.outcry.matcher.link;

import com.google.protobuf.ByteString;
import dev.outcry.codec.EventIndex;
import dev.outcry.log.v1.Beat;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventQuery;
import dev.outcry.log.v1.EventRun;
import dev.outcry.log.v1.FollowRequest;
import dev.outcry.log.v1.FollowResponse;
import dev.outcry.log.v1.LinkedEvent;
import dev.outcry.matcher.link.KeptEvents.Event;
import dev.outcry.matcher.link.LinkListener.Connection;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One gateway's queries. Nothing is queued for it: a query is only a number in the kept events, so
 * a slow gateway costs no memory, and is at worst told to read Kafka instead.
 */
final class GatewayLink {
  /** A message ends once it stands for this much of the events. */
  private static final int MESSAGE_BYTES = 256 << 10;

  private final Connection connection;
  private final Replicas replicas;
  private final Function<byte[], EventIndex> indexes;
  private final EventFilter filter = new EventFilter();
  private final Map<Integer, Query> subscriptions = new TreeMap<>();
  private final Deque<Query> reads = new ArrayDeque<>();
  private final FollowResponse.Builder response = FollowResponse.newBuilder();
  private long responseBytes;
  private @Nullable Beat unsentBeat;
  private int beatsToSkip;
  private int skippedBeats;

  GatewayLink(Connection connection, Replicas replicas, Function<byte[], EventIndex> indexes) {
    this.connection = connection;
    this.replicas = replicas;
    this.indexes = indexes;
  }

  void receive(FollowRequest request) {
    if (request.hasFilter()) {
      filter.apply(request.getFilter());
    }
    beatsToSkip = request.hasBeatsToSkip() ? request.getBeatsToSkip() : beatsToSkip;
    request.getUnsubscribeList().forEach(subscriptions::remove);
    for (EventQuery query : request.getQueriesList()) {
      if (query.getUntil() == 0) {
        subscriptions.put(query.getFrom().getPartition(), new Query(query));
      } else {
        reads.add(new Query(query));
      }
    }
  }

  int waitingReads() {
    return reads.size();
  }

  boolean asksForStandIn(int partition) {
    Query subscription = subscriptions.get(partition);
    return subscription != null && subscription.terms.getStandIn();
  }

  void beat(Beat beat, boolean urgent) {
    if (urgent || ++skippedBeats > beatsToSkip) {
      unsentBeat = beat;
      skippedBeats = 0;
    }
  }

  /** Sends as much as the gateway will take. Every partition has a turn in each round. */
  void serve() {
    for (boolean more = true; more && connection.isReady(); ) {
      more = false;
      for (Iterator<Query> each = subscriptions.values().iterator(); each.hasNext(); ) {
        Query subscription = each.next();
        more |= subscription.advance(unsentBeat != null);
        if (subscription.ended) {
          each.remove();
        }
        sendIfLarge();
      }
      if (!reads.isEmpty()) {
        reads.remove().advance(true);
        more |= !reads.isEmpty();
      }
      if (unsentBeat != null) {
        response.setBeat(unsentBeat);
        unsentBeat = null;
      }
      send();
    }
  }

  private void sendIfLarge() {
    if (responseBytes >= MESSAGE_BYTES) {
      send();
    }
  }

  private void send() {
    if (response.getRunsCount() > 0 || response.hasBeat()) {
      connection.send(response.build());
      response.clear();
    }
    responseBytes = 0;
  }

  private final class Query {
    final EventQuery terms;
    boolean ended;
    private boolean answered;
    private boolean checked;

    /** The next event to look at, and the next that the gateway knows nothing of. */
    private long next;

    private long untold;
    private EventHeader lastHeader = EventHeader.getDefaultInstance();

    Query(EventQuery terms) {
      this.terms = terms;
      next = terms.getFrom().getNextEvent();
      untold = next;
    }

    /**
     * Adds a run to the response if one is due, and returns whether more events are waiting.
     *
     * @param tellReach whether to say how far the events reach even if none is for the gateway
     */
    boolean advance(boolean tellReach) {
      int partition = terms.getFrom().getPartition();
      KeptEvents kept = replicas.events(partition);
      if (answered && kept != null && next >= kept.next() && !(tellReach && untold < next)) {
        return false;
      }
      EventRun.Builder run =
          EventRun.newBuilder().setId(terms.getId()).setPartition(partition).setFrom(untold);
      if (kept == null || next < kept.first() || terms.getUntil() > kept.next()) {
        run.setGone(true);
      } else if (!checked && next <= kept.next() && !replicas.leadTo(terms.getFrom())) {
        run.setOtherHistory(true);
      } else {
        checked |= next <= kept.next();
        collect(kept, run);
        if (tellReach && untold < next) {
          run.addEvents(LinkedEvent.newBuilder().setHeader(lastHeader));
          untold = next;
        }
      }
      ended = run.getGone() || run.getOtherHistory();
      if (!answered || ended || run.getEventsCount() > 0) {
        answered = true;
        response.addRuns(run);
      }
      return kept != null && !ended && next < kept.next();
    }

    private void collect(KeptEvents kept, EventRun.Builder run) {
      long until = terms.getUntil() == 0 ? kept.next() : terms.getUntil();
      long start = kept.positionOf(next);
      while (next < until && kept.positionOf(next) - start < MESSAGE_BYTES) {
        Event event = kept.get(next++);
        lastHeader = event.header();
        ByteString batch = filter.select(event.batch(), indexes);
        // Any other field of a header is repeated in each later one.
        if (!batch.isEmpty() || lastHeader.hasEpoch() || lastHeader.getTimeline() != 0) {
          run.addEvents(LinkedEvent.newBuilder().setHeader(lastHeader).setBatch(batch));
          untold = next;
        }
      }
      responseBytes += kept.positionOf(next) - start;
    }
  }
}

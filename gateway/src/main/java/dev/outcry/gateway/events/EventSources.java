package dev.outcry.gateway.events;

import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.delivery.LiveEvents;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.journal.status.ClusterWatch;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.EventRun;
import dev.outcry.log.v1.FilterChange;
import dev.outcry.log.v1.FollowResponse;
import dev.outcry.log.v1.ReplicaState;
import dev.outcry.runtime.AwakeClock;
import dev.outcry.runtime.Meters;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Brings a gateway each partition's events, once and in order: from a matcher if one has them, and
 * else from Kafka. Only the gateway's thread uses it.
 *
 * <p>Matchers send only what the gateway has asked for. When it comes to want more, the events that
 * are on their way may lack a new account's first fill. So it ignores them, and subscribes again
 * from its next number, after the change. The rest of the gateway can therefore act as if it read
 * everything. If that happens again at once, it does ask for everything, for a second, so that a
 * crowd of new clients cannot hold the events up.
 */
public final class EventSources implements AutoCloseable {
  private static final long UNFILTERED_NS = Duration.ofSeconds(1).toNanos();
  private static final long CROWDED_NS = Duration.ofMillis(10).toNanos();
  private static final long CHECK_NS = Duration.ofMillis(20).toNanos();

  /** A longer gap between steps is a pause of this gateway, and not a matcher's silence. */
  private static final Duration LONGEST_STEP = Duration.ofMillis(120);

  private static final Counter FROM_MATCHERS = eventCounter("matcher");
  private static final Counter FROM_KAFKA = eventCounter("kafka");

  private final AwakeClock clock;
  private final ClusterWatch watch;
  private final MatcherLinks network;
  private final PastEvents past;
  private final LiveEvents live;
  private final Consumer<EventRecord> gateway;
  private final BiConsumer<Integer, Boolean> setStale;
  private final TopicReader topic;
  private final Map<String, MatcherPeer> peers = new TreeMap<>();
  private final List<PartitionSource> sources = new ArrayList<>();
  private final BitSet readsTopic = new BitSet();
  private final BitSet stale = new BitSet();
  private long nowNs;
  private long checkAtNs;
  private long crowdedUntilNs;
  private long unfilteredUntilNs;
  private boolean ignoredEvents;

  /**
   * Starts from the gateway's position, reading Kafka.
   *
   * @param setStale is told when a partition's events have no way to arrive, and when they have
   *     again
   */
  public EventSources(
      NodeContext node,
      StatusReporter status,
      Executor loop,
      MatcherLinks network,
      PastEvents past,
      LiveEvents live,
      Consumer<EventRecord> gateway,
      BiConsumer<Integer, Boolean> setStale) {
    this.network = network;
    this.past = past;
    this.live = live;
    this.gateway = gateway;
    this.setStale = setStale;
    clock = new AwakeClock(node.platform(), LONGEST_STEP);
    watch = status.watch();
    topic = new TopicReader(node, status, loop, this::readFromTopic);
    for (int partition = 0; partition < live.partitions(); partition++) {
      sources.add(new PartitionSource(partition, live, past::newQueryId));
    }
    past.askFirst(partition -> sources.get(partition).peer());
  }

  /** Takes a node's report of itself, which is how matchers are found. */
  public void nodeSeen(NodeStatus report) {
    if (report.getRole() == NodeRole.NODE_ROLE_MATCHER && !report.getAddress().isEmpty()) {
      // In a container, a restarted node can have its old name and a new port.
      String key = report.getName() + " " + report.getAddress();
      peers.computeIfAbsent(key, k -> new MatcherPeer(report.getName(), report.getAddress())).gone =
          ClusterWatch.isGone(report);
      checkAtNs = 0;
    }
  }

  /**
   * Tells the matchers what has changed, and turns from those that fail. Call it after all work.
   */
  public void flush(boolean resting) {
    nowNs = clock.nowNs();
    peers.values().forEach(peer -> peer.setResting(resting, nowNs));
    updateFilter();
    if (nowNs >= checkAtNs) {
      checkAtNs = nowNs + CHECK_NS;
      peers.values().forEach(this::keepOpen);
      peers.values().removeIf(peer -> peer.gone && !peer.isOpen());
      IntStream.range(0, sources.size()).forEach(this::check);
      past.retryUnless(peer -> peer.isHeard(nowNs));
    }
    past.startNext();
    peers.values().forEach(MatcherPeer::flush);
  }

  private void updateFilter() {
    boolean widened = ignoredEvents || live.interests.hasWidened();
    ignoredEvents = false;
    if (widened) {
      if (nowNs < crowdedUntilNs || sources.stream().anyMatch(PartitionSource::awaitsAnswer)) {
        unfilteredUntilNs = nowNs + UNFILTERED_NS;
      }
      crowdedUntilNs = nowNs + CROWDED_NS;
    }
    for (FilterChange change : live.interests.takeChanges(nowNs < unfilteredUntilNs)) {
      peers.values().forEach(peer -> peer.send(change));
    }
    if (widened) {
      sources.forEach(PartitionSource::subscribe);
    }
  }

  private void keepOpen(MatcherPeer peer) {
    if (peer.isDead(nowNs)) {
      broke(peer, "it is silent");
    } else if (peer.isDueToOpen(nowNs)) {
      peer.opened(
          network.open(peer.address, response -> received(peer, response), why -> broke(peer, why)),
          nowNs);
      live.interests.all().forEach(peer::send);
    }
  }

  private void broke(MatcherPeer peer, String why) {
    peer.broke(why, nowNs);
    checkAtNs = 0;
  }

  private void check(int partition) {
    PartitionSource source = sources.get(partition);
    source.choose(peers.values(), nowNs);
    if (source.isFlowing() == readsTopic.get(partition)) {
      readsTopic.flip(partition);
      topic.follow(partition, source.isFlowing() ? null : live.cursor(partition));
    }
    boolean isStale =
        !source.isFlowing()
            && (!watch.reaches(Topic.EVENTS, partition) || topic.hasStopped(partition));
    if (isStale != stale.get(partition)) {
      stale.flip(partition);
      setStale.accept(partition, isStale);
    }
  }

  private void received(MatcherPeer peer, FollowResponse response) {
    peer.heard(nowNs);
    for (EventRun run : response.getRunsList()) {
      if (!past.answered(run) && sources.get(run.getPartition()).accepts(run)) {
        read(run);
      }
      checkAtNs = run.getGone() ? 0 : checkAtNs;
    }
    if (response.hasBeat()) {
      peer.beat(response.getBeat(), partition -> live.cursor(partition).getNextEvent());
      for (ReplicaState state : response.getBeat().getReplicasList()) {
        live.locate(state.getPartition(), state.getPublished());
        past.notePublished(state.getPartition(), state.getPublished().getNextNumber());
      }
      checkAtNs = readsTopic.isEmpty() ? checkAtNs : 0;
    }
  }

  private void read(EventRun run) {
    if (run.getOtherHistory()) {
      throw new JournalException(
          "the commands of partition %s no longer lead to events that this gateway has passed on: Kafka has lost data"
              .formatted(run.getPartition()));
    }
    for (EventRecord record : EventRecord.decode(run)) {
      ignoredEvents |= live.interests.hasWidened();
      if (!ignoredEvents) {
        deliver(record, FROM_MATCHERS);
      }
    }
  }

  private void readFromTopic(EventRecord record) {
    past.notePublished(record.partition(), record.header().getNumber() + 1);
    deliver(record, FROM_KAFKA);
  }

  private static Counter eventCounter(String source) {
    return Meters.counter("gateway.events.bytes", "Bytes of live events taken", "source", source);
  }

  private void deliver(EventRecord record, Counter source) {
    if (record.follows(live.cursor(record.partition()))) {
      source.increment(record.bytes());
      gateway.accept(record);
    }
  }

  /** Returns whether any matcher is in touch. */
  public boolean hearsAMatcher() {
    return peers.values().stream().anyMatch(peer -> peer.isHeard(nowNs));
  }

  /**
   * Returns whether every matcher says that it is cut from Kafka, so that nothing can be trading.
   */
  public boolean allMatchersAreCutOff() {
    return hearsAMatcher()
        && peers.values().stream().allMatch(peer -> peer.isHeard(nowNs) && peer.isCutFromKafka());
  }

  /** Closes the links. It is the last thing that the gateway's thread does. */
  public void hangUp() {
    peers.values().forEach(MatcherPeer::close);
  }

  @Override
  public void close() {
    topic.close();
  }
}

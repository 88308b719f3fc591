package dev.outcry.journal.ownership;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.Topic;
import dev.outcry.journal.Worker;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.log.v1.Duties;
import dev.outcry.log.v1.Membership;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InvalidSessionTimeoutException;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A node's membership of its role's consumer group, which tells it what to own. It is advice: two
 * nodes may both believe that they own a partition, and nothing may go wrong when they do. Work
 * goes on through a rebalance.
 */
public final class Ownership implements AutoCloseable {
  /** Hears the outcome of every rebalance, changed or not, on the group's thread. */
  @FunctionalInterface
  public interface Listener {
    void assigned(Duties duties);
  }

  private static final Logger LOG = LoggerFactory.getLogger(Ownership.class);

  /** The least that a broker with default settings accepts. */
  private static final Duration DEFAULT_MINIMUM_SESSION = Duration.ofSeconds(6);

  /** How long a leaving node goes on serving: a heartbeat, a rebalance and a takeover. */
  private static final Duration OVERLAP = Duration.ofSeconds(1);

  private final KafkaJournal journal;
  private final String role;
  private final Listener listener;
  private final Worker worker;
  private final Set<Integer> warm = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean doubted = new AtomicBoolean();
  private Consumer<byte[], byte[]> consumer;
  private Duration session;
  private Duties duties = Duties.getDefaultInstance();
  private Membership told = Membership.getDefaultInstance();
  private volatile boolean hasHeirs;

  public Ownership(
      KafkaJournal journal, String role, Listener listener, CompletableFuture<Void> node) {
    this.journal = journal;
    this.role = role;
    this.listener = listener;
    session = journal.settings().pace().session();
    consumer = subscribe();
    worker = new Worker(role + "-group", this::step, this::leave, node);
  }

  /** Returns the consumer group of a role. */
  public static String groupOf(String role) {
    return "outcry." + role + "s";
  }

  /** Empties a role's group, so that nobody waits for the sessions of nodes known to be dead. */
  public static void evictAll(KafkaJournal journal, String role) {
    var everyone = new RemoveMembersFromConsumerGroupOptions();
    try {
      KafkaJournal.await(
          journal.admin().removeMembersFromConsumerGroup(groupOf(role), everyone).all());
    } catch (KafkaException e) {
      // The group is new or empty, or else the sessions end by themselves.
      LOG.debug("No {} was evicted: {}", role, e.toString());
    }
  }

  public void start() {
    worker.start();
  }

  /** Says whether this node could serve the partition at once. */
  public void setWarm(int partition, boolean isWarm) {
    if (isWarm) {
      warm.add(partition);
    } else {
      warm.remove(partition);
    }
  }

  /** Asks the group afresh what this node owns. The listener gets the answer. */
  public void confirm() {
    doubted.set(true);
  }

  private Consumer<byte[], byte[]> subscribe() {
    Map<String, Object> config = new HashMap<>();
    config.put("group.id", groupOf(role));
    config.put("session.timeout.ms", (int) session.toMillis());
    int heartbeatMs = journal.settings().pace().heartbeatMs();
    config.put("heartbeat.interval.ms", heartbeatMs);
    // Both of the consumer's threads wake this often, even with nothing to retry.
    config.put("retry.backoff.ms", Math.max(250, heartbeatMs / 2));
    config.put("max.poll.interval.ms", (int) session.plus(KafkaJournal.PATIENCE).toMillis());
    config.put("partition.assignment.strategy", DutyAssignor.class.getName());
    config.put(DutyAssignor.OWNERSHIP, this);
    Consumer<byte[], byte[]> member = journal.consumer(role, config);
    member.subscribe(List.of(Topic.COMMANDS.kafkaName()), new Pauser());
    return member;
  }

  private void step() {
    boolean heirIsWarm =
        duties.getIncomingList().stream()
            .anyMatch(p -> warm.contains(p) && !told.getWarmList().contains(p));
    if (doubted.getAndSet(false) || heirIsWarm) {
      consumer.enforceRebalance();
    }
    try {
      consumer.poll(journal.settings().pace().heartbeat());
    } catch (InvalidSessionTimeoutException e) {
      lengthenSession(e);
    } catch (RetriableException e) {
      LOG.warn("The {} group is out of reach: {}", role, e.getMessage());
    }
  }

  private void lengthenSession(InvalidSessionTimeoutException refusal) {
    if (session.compareTo(DEFAULT_MINIMUM_SESSION) >= 0) {
      throw new JournalException(
          "Kafka refuses a session timeout of %s ms: see its group.min.session.timeout.ms"
              .formatted(session.toMillis()),
          refusal);
    }
    LOG.warn(
        "Kafka refuses a session timeout of {} ms, so failover will take {} s or more;"
            + " lower its group.min.session.timeout.ms to mend that",
        session.toMillis(),
        DEFAULT_MINIMUM_SESSION.toSeconds());
    leave();
    session = DEFAULT_MINIMUM_SESSION;
    consumer = subscribe();
  }

  private void leave() {
    consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
  }

  int partitions() {
    return journal.partitions();
  }

  Membership membership() {
    told = Membership.newBuilder().setDuties(duties).addAllWarm(warm).build();
    return told;
  }

  void assigned(Duties next) {
    if (!next.getOwnedList().equals(duties.getOwnedList())) {
      LOG.info("This {} owns partitions {}", role, next.getOwnedList());
    }
    duties = next;
    hasHeirs = next.getOwnedCount() > 0 && next.getOwnedCount() < partitions();
    listener.assigned(next);
  }

  /**
   * Leaves the group, so that the others take over without waiting for a timeout. If there are
   * others it returns a moment later: the node serves meanwhile, so that no order waits for them.
   */
  @Override
  public void close() {
    worker.close();
    if (hasHeirs) {
      hasHeirs = false;
      try {
        Thread.sleep(OVERLAP.toMillis());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Keeps this consumer from reading: nodes read with their own, which no rebalance disturbs. */
  private final class Pauser implements ConsumerRebalanceListener {
    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      consumer.pause(partitions);
      partitions.forEach(partition -> consumer.seek(partition, 0));
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {}

    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
      // Its books stay warm, since the group may well hand them back.
      assigned(
          Duties.newBuilder()
              .addAllStandby(duties.getOwnedList())
              .addAllStandby(duties.getStandbyList())
              .build());
    }
  }
}

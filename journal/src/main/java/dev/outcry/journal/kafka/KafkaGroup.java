package dev.outcry.journal.kafka;

import dev.outcry.journal.ConsumerGroup;
import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InvalidSessionTimeoutException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.WakeupException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Membership of a consumer group on Kafka's classic protocol, in which the clients choose the
 * session timeout and the assignment. Its consumer reads nothing: nodes read with tails, which no
 * rebalance disturbs.
 */
final class KafkaGroup implements ConsumerGroup, ConsumerRebalanceListener {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaGroup.class);

  /** The least that a broker with default settings accepts. */
  private static final Duration DEFAULT_MINIMUM_SESSION = Duration.ofSeconds(6);

  private final KafkaJournal journal;
  private final String role;
  private final Member member;
  private final ClockSteps.Client<KafkaConsumer<byte[], byte[]>> client;
  private Duration session;

  KafkaGroup(KafkaJournal journal, String role, Member member) {
    this.journal = journal;
    this.role = role;
    this.member = member;
    session = journal.timing().session();
    client = journal.consumer(role, this::config);
  }

  private Map<String, Object> config() {
    Map<String, Object> config = new HashMap<>();
    config.put("group.id", KafkaJournal.groupOf(role));
    config.put("session.timeout.ms", (int) session.toMillis());
    int heartbeatMs = journal.timing().heartbeatMs();
    config.put("heartbeat.interval.ms", heartbeatMs);
    // Both of the consumer's threads wake this often, even with nothing to retry.
    config.put("retry.backoff.ms", Math.max(250, heartbeatMs / 2));
    config.put("max.poll.interval.ms", (int) session.plus(Journal.TIMEOUT).toMillis());
    config.put("partition.assignment.strategy", DutyAssignor.class.getName());
    config.put(DutyAssignor.MEMBER, member);
    config.put(DutyAssignor.PARTITIONS, journal.partitions());
    return config;
  }

  @Override
  public void poll() {
    KafkaConsumer<byte[], byte[]> consumer = client.renewed();
    if (consumer.subscription().isEmpty()) {
      consumer.subscribe(List.of(Topic.COMMANDS.kafkaName()), this);
    }
    try {
      consumer.poll(journal.timing().heartbeat());
    } catch (WakeupException clockStep) {
      // The next poll joins with a new consumer.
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
        "Kafka refuses a session timeout of {} ms, so the group will take {} s to notice a lost"
            + " member; lower its group.min.session.timeout.ms to mend that",
        session.toMillis(),
        DEFAULT_MINIMUM_SESSION.toSeconds());
    session = DEFAULT_MINIMUM_SESSION;
    client.replace();
  }

  @Override
  public void requestRebalance() {
    client.current().enforceRebalance();
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
    KafkaConsumer<byte[], byte[]> consumer = client.current();
    consumer.pause(partitions);
    partitions.forEach(partition -> consumer.seek(partition, 0));
  }

  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> partitions) {}

  @Override
  public void onPartitionsLost(Collection<TopicPartition> partitions) {
    member.evicted();
  }

  @Override
  public void close() {
    client.release().close(CloseOptions.timeout(Duration.ofSeconds(1)));
  }
}

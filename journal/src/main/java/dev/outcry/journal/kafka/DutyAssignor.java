package dev.outcry.journal.kafka;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import dev.outcry.journal.ConsumerGroup;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.Topic;
import dev.outcry.journal.ownership.DutyPlan;
import dev.outcry.log.v1.Duties;
import dev.outcry.log.v1.Membership;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.Configurable;

/** Carries a {@link DutyPlan} through Kafka's group protocol. Public only for Kafka to load it. */
public final class DutyAssignor implements ConsumerPartitionAssignor, Configurable {
  // Kafka constructs this class, so it gets its arguments as settings of the consumer.
  static final String MEMBER = "outcry.member";
  static final String PARTITIONS = "outcry.partitions";

  private Map<String, ?> config = Map.of();

  @Override
  public void configure(Map<String, ?> consumerConfig) {
    config = consumerConfig;
  }

  @Override
  public String name() {
    return "outcry";
  }

  @Override
  public ByteBuffer subscriptionUserData(Set<String> topics) {
    return ByteBuffer.wrap(member().membership().toByteArray());
  }

  @Override
  public GroupAssignment assign(Cluster cluster, GroupSubscription group) {
    var members = new ArrayList<>(group.groupSubscription().entrySet());
    // If two members both report owning a partition, the one that was never evicted keeps it.
    Comparator<Map.Entry<String, Subscription>> newestFirst =
        Comparator.comparingInt(m -> -m.getValue().generationId().orElse(-1));
    members.sort(newestFirst.thenComparing(Map.Entry::getKey));
    List<Duties> plan =
        DutyPlan.of(
            members.stream().map(m -> parse(Membership.parser(), m.getValue().userData())).toList(),
            (Integer) Objects.requireNonNull(config.get(PARTITIONS)));
    Map<String, Assignment> assignments = new HashMap<>();
    for (int m = 0; m < members.size(); m++) {
      Duties duties = plan.get(m);
      var owned = duties.getOwnedList().stream().map(Topic.COMMANDS::partition).toList();
      assignments.put(
          members.get(m).getKey(), new Assignment(owned, ByteBuffer.wrap(duties.toByteArray())));
    }
    return new GroupAssignment(assignments);
  }

  @Override
  public void onAssignment(Assignment assignment, ConsumerGroupMetadata group) {
    member().assigned(parse(Duties.parser(), assignment.userData()));
  }

  private ConsumerGroup.Member member() {
    return (ConsumerGroup.Member) Objects.requireNonNull(config.get(MEMBER));
  }

  private static <T> T parse(Parser<T> parser, ByteBuffer data) {
    try {
      return parser.parseFrom(data.duplicate());
    } catch (InvalidProtocolBufferException e) {
      throw new JournalException("a member of the consumer group is not an Outcry node", e);
    }
  }
}

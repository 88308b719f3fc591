package dev.outcry.journal.ownership;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.Topic;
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
import org.jspecify.annotations.Nullable;

/** Carries a {@link DutyPlan} through Kafka's group protocol. Public only for Kafka to load it. */
public final class DutyAssignor implements ConsumerPartitionAssignor, Configurable {
  /** The consumer setting that holds the {@link Ownership} to serve. */
  static final String OWNERSHIP = "outcry.ownership";

  private @Nullable Ownership ownership;

  @Override
  public void configure(Map<String, ?> config) {
    ownership = (Ownership) config.get(OWNERSHIP);
  }

  @Override
  public String name() {
    return "outcry";
  }

  @Override
  public ByteBuffer subscriptionUserData(Set<String> topics) {
    return ByteBuffer.wrap(ownership().membership().toByteArray());
  }

  @Override
  public GroupAssignment assign(Cluster cluster, GroupSubscription group) {
    var members = new ArrayList<>(group.groupSubscription().entrySet());
    // Where two members both think that they own a partition, the one that was never out wins.
    Comparator<Map.Entry<String, Subscription>> newestFirst =
        Comparator.comparingInt(m -> -m.getValue().generationId().orElse(-1));
    members.sort(newestFirst.thenComparing(Map.Entry::getKey));
    List<Duties> plan =
        DutyPlan.of(
            members.stream().map(m -> parse(Membership.parser(), m.getValue().userData())).toList(),
            ownership().partitions());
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
    ownership().assigned(parse(Duties.parser(), assignment.userData()));
  }

  private Ownership ownership() {
    return Objects.requireNonNull(ownership);
  }

  private static <T> T parse(Parser<T> parser, ByteBuffer data) {
    try {
      return parser.parseFrom(data.duplicate());
    } catch (InvalidProtocolBufferException e) {
      throw new JournalException("a member of the consumer group is not an Outcry node", e);
    }
  }
}

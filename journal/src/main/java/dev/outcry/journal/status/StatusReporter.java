package dev.outcry.journal.status;

import dev.outcry.journal.Journal;
import dev.outcry.journal.LogTail;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.Appender;
import dev.outcry.log.v1.Duties;
import dev.outcry.runtime.Meters;
import dev.outcry.runtime.Node;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.Duty;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import dev.outcry.v1.PartitionStatus;
import dev.outcry.wire.EnumWords;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Publishes a node's duties, lag and faults, to the cluster and as metrics. Thread-safe. */
public final class StatusReporter implements AutoCloseable {
  private static final Duration LEAST_INTERVAL = Duration.ofSeconds(2);
  private static final long SAMPLE_NS = Duration.ofMillis(400).toNanos();

  private final Platform platform;
  private final NodeRole role;
  private final Node node;
  private final Duration interval;
  private final List<PartitionStatus.Builder> partitions;
  private final Appender topic;
  private final Worker worker;
  private final Map<MultiGauge, ToLongFunction<PartitionStatus>> gauges;
  private String name = "";

  public StatusReporter(NodeContext context, NodeRole role, Node node) {
    Journal journal = context.journal();
    platform = context.platform();
    this.role = role;
    this.node = node;
    interval = Collections.max(List.of(LEAST_INTERVAL, journal.timing().heartbeat()));
    Duty duty = role == NodeRole.NODE_ROLE_GATEWAY ? Duty.DUTY_READER : Duty.DUTY_UNSPECIFIED;
    partitions =
        IntStream.range(0, journal.partitions())
            .mapToObj(p -> PartitionStatus.newBuilder().setPartition(p).setDuty(duty))
            .toList();
    gauges =
        Map.of(
            gauge("owner", "1 if this node owns the partition"),
            p -> p.getDuty() == Duty.DUTY_OWNER ? 1 : 0,
            gauge("standby", "1 if this node stands by for the partition"),
            p -> p.getDuty() == Duty.DUTY_STANDBY ? 1 : 0,
            gauge("stopped", "1 if a fault has stopped the partition"),
            p -> p.getFault().isEmpty() ? 0 : 1,
            gauge("lag.records", "Kafka records that this node has yet to read"),
            PartitionStatus::getLag,
            gauge("feed.lag.records", "Records of events yet to be copied to the feeds"),
            PartitionStatus::getFeedLag);
    topic = new Appender(journal, Topic.NODES);
    worker = context.newWorker("status");
  }

  private MultiGauge gauge(String what, String help) {
    return MultiGauge.builder("outcry.partition." + what)
        .description(help)
        .tag("role", EnumWords.of(role))
        .register(Meters.registry());
  }

  public void start() {
    worker.start(this::step, this::signOff);
  }

  /** Returns a task that records a tail's lag. The tail's thread runs it after each poll. */
  public Runnable lagSampler(LogTail tail, ObjLongConsumer<PartitionStatus.Builder> field) {
    long[] dueNs = {platform.monotonicNs()};
    return () -> {
      if (platform.monotonicNs() - dueNs[0] >= 0) {
        dueNs[0] = platform.monotonicNs() + SAMPLE_NS;
        Map<Integer, Long> lags = tail.lags();
        synchronized (partitions) {
          lags.forEach((partition, lag) -> field.accept(partitions.get(partition), lag));
        }
      }
    };
  }

  public void assigned(Duties duties) {
    synchronized (partitions) {
      for (PartitionStatus.Builder status : partitions) {
        int partition = status.getPartition();
        if (duties.getOwnedList().contains(partition)) {
          status.setDuty(Duty.DUTY_OWNER);
        } else if (duties.getStandbyList().contains(partition)) {
          status.setDuty(Duty.DUTY_STANDBY).clearFeedLag();
        } else {
          status.clear().setPartition(partition);
        }
      }
    }
  }

  public void setLag(int partition, long lag) {
    synchronized (partitions) {
      partitions.get(partition).setLag(lag);
    }
  }

  public void stopped(int partition, String fault) {
    synchronized (partitions) {
      partitions.get(partition).setFault(fault);
    }
  }

  private Duration step() {
    List<PartitionStatus> now;
    synchronized (partitions) {
      now = partitions.stream().map(PartitionStatus.Builder::build).toList();
    }
    gauges.forEach((gauge, value) -> gauge.register(rows(now, value), true));
    // The look-up of the host's name can be slow, so it is done here and not at the start.
    name = name.isEmpty() ? platform.processName() : name;
    boolean ready = node.isReady();
    NodeStatus.Builder status = NodeStatus.newBuilder().setRole(role).setName(name).setReady(ready);
    now.stream().filter(p -> p.getDuty() != Duty.DUTY_UNSPECIFIED).forEach(status::addPartitions);
    write(status.build().toByteArray());
    return ready ? interval : LEAST_INTERVAL.dividedBy(4);
  }

  private static List<MultiGauge.Row<?>> rows(
      List<PartitionStatus> partitions, ToLongFunction<PartitionStatus> value) {
    return partitions.stream()
        .<MultiGauge.Row<?>>map(
            p ->
                MultiGauge.Row.of(
                    Tags.of("partition", String.valueOf(p.getPartition())), value.applyAsLong(p)))
        .toList();
  }

  private void write(byte[] status) {
    topic.recover();
    topic.append(0, (EnumWords.of(role) + " " + name).getBytes(StandardCharsets.UTF_8), status);
  }

  /** An empty record says that the node has stopped. */
  private void signOff() {
    write(new byte[0]);
    topic.close();
    gauges.keySet().forEach(gauge -> gauge.register(List.of(), true));
  }

  @Override
  public void close() {
    worker.close();
  }
}

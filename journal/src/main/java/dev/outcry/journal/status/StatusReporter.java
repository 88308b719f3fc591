package dev.outcry.journal.status;

import com.google.common.base.Suppliers;
import com.sun.management.HotSpotDiagnosticMXBean;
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
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Publishes a node's duties, lag and faults, to the cluster and as metrics. Thread-safe. */
public final class StatusReporter implements AutoCloseable {
  private static final Duration LEAST_INTERVAL = Duration.ofSeconds(1);
  private static final long SAMPLE_NS = Duration.ofMillis(400).toNanos();

  /** The runtime's own figure leaves out a survivor space, whose size changes as it runs. */
  private static final Supplier<Long> HEAP_BYTES =
      Suppliers.memoize(
          () ->
              Long.valueOf(
                  ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                      .getVMOption("MaxHeapSize")
                      .getValue()));

  private final Platform platform;
  private final NodeRole role;
  private final Node node;
  private final Duration interval;
  private final List<PartitionStatus.Builder> partitions;
  private final Appender topic;
  private final Worker worker;
  private final Map<MultiGauge, ToLongFunction<PartitionStatus>> gauges;
  private final ClusterWatch watch;

  /** The look-up of the host's name can be slow, so it is not done at the start. */
  private final Supplier<String> name;

  private List<PartitionStatus> gauged = List.of();
  private volatile String address = "";
  private volatile String fault = "";
  private volatile long memoryBudgetBytes;

  public StatusReporter(NodeContext context, NodeRole role, Node node) {
    Journal journal = context.journal();
    platform = context.platform();
    name = Suppliers.memoize(platform::processName);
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
            PartitionStatus::getFeedLag,
            gauge("memory.bytes", "What the partition uses of the memory budget"),
            PartitionStatus::getMemoryBytes,
            gauge("memory.allowance.bytes", "What the partition may use of the memory budget"),
            PartitionStatus::getMemoryAllowanceBytes);
    topic = new Appender(journal, Topic.NODES);
    worker = context.newWorker("status");
    watch = new ClusterWatch(context, this::key, this::reportSoon);
  }

  private MultiGauge gauge(String what, String help) {
    return MultiGauge.builder("outcry.partition." + what)
        .description(help)
        .tag("role", EnumWords.of(role))
        .register(Meters.registry());
  }

  public void start() {
    worker.start(this::step, this::signOff);
    watch.start();
  }

  /** Returns the name under which the node reports. */
  public String name() {
    return name.get();
  }

  public ClusterWatch watch() {
    return watch;
  }

  /** Says where gateways reach this node. */
  public void setAddress(String advertised) {
    address = advertised;
    reportSoon();
  }

  /** Returns false while the node drains, reaches no broker, or has a fault of its own. */
  public boolean isFit() {
    return fault.isEmpty() && watch.reachesKafka() && !watch.isDraining();
  }

  /** Returns whether the node is fit, reaches the partition, and has no fault in it. */
  public boolean canServe(int partition) {
    synchronized (partitions) {
      return isFit() && reaches(partition) && partitions.get(partition).getFault().isEmpty();
    }
  }

  private boolean reaches(int partition) {
    return watch.reaches(Topic.COMMANDS, partition)
        && (role != NodeRole.NODE_ROLE_MATCHER || watch.reaches(Topic.EVENTS, partition));
  }

  private void reportSoon() {
    worker.execute(() -> {});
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
          status.clearDuty().clearLag().clearFeedLag();
        }
      }
    }
    reportSoon();
  }

  public void setMemoryBudget(long bytes) {
    memoryBudgetBytes = bytes;
  }

  public void setMemory(int partition, long bytes, long allowanceBytes) {
    synchronized (partitions) {
      partitions.get(partition).setMemoryBytes(bytes).setMemoryAllowanceBytes(allowanceBytes);
    }
  }

  public void setStoredSnapshot(int partition, long logOffset) {
    synchronized (partitions) {
      partitions.get(partition).setSnapshotOffset(logOffset);
    }
    reportSoon();
  }

  public void setLag(int partition, long lag) {
    synchronized (partitions) {
      partitions.get(partition).setLag(lag);
    }
  }

  /** Says why the node cannot serve a partition, until this is called with an empty reason. */
  public void setFault(int partition, String reason) {
    synchronized (partitions) {
      if (partitions.get(partition).getFault().equals(reason)) {
        return;
      }
      partitions.get(partition).setFault(reason);
    }
    reportSoon();
  }

  /** Says why the node can serve nothing, until this is called with an empty reason. */
  public void setFault(String reason) {
    if (!fault.equals(reason)) {
      fault = reason;
      reportSoon();
    }
  }

  private Duration step() {
    List<PartitionStatus> now;
    synchronized (partitions) {
      now = partitions.stream().map(this::describe).toList();
    }
    if (!now.equals(gauged)) {
      gauged = now;
      gauges.forEach((gauge, value) -> gauge.register(rows(now, value), true));
    }
    boolean ready = node.isReady();
    NodeStatus.Builder status =
        NodeStatus.newBuilder()
            .setRole(role)
            .setName(name.get())
            .setReady(ready)
            .setAddress(address)
            .setDraining(watch.isDraining())
            .setFault(watch.reachesKafka() ? fault : "no broker answers")
            .setMemoryBudgetBytes(memoryBudgetBytes)
            .setHeapBytes(HEAP_BYTES.get());
    now.stream()
        .filter(p -> p.getDuty() != Duty.DUTY_UNSPECIFIED || !p.getFault().isEmpty())
        .forEach(status::addPartitions);
    write(status.build().toByteArray());
    return ready ? interval : LEAST_INTERVAL.dividedBy(2);
  }

  /** A node that is cut off cannot hear from its group, and must not pass for the owner. */
  private PartitionStatus describe(PartitionStatus.Builder status) {
    return status.getDuty() == Duty.DUTY_OWNER && !reaches(status.getPartition())
        ? status.clone().setDuty(Duty.DUTY_STANDBY).build()
        : status.build();
  }

  private String key() {
    return ClusterWatch.keyOf(role, name.get());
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
    topic.append(0, key().getBytes(StandardCharsets.UTF_8), status);
  }

  /** An empty record says that the node has stopped. */
  private void signOff() {
    write(new byte[0]);
    topic.close();
    gauges.keySet().forEach(gauge -> gauge.register(List.of(), true));
  }

  @Override
  public void close() {
    watch.close();
    worker.close();
  }
}

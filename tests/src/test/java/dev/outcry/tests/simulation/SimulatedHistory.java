package dev.outcry.tests.simulation;

import dev.outcry.history.HistoryException;
import dev.outcry.history.RecordedPosition;
import dev.outcry.history.write.HistoryRetention;
import dev.outcry.history.write.HistoryStore;
import dev.outcry.history.write.RecordedOrder;
import dev.outcry.history.write.RowBatch;
import dev.outcry.history.write.Rows.ChangeRow;
import dev.outcry.history.write.Rows.FillRow;
import dev.outcry.history.write.Rows.LedgerRow;
import dev.outcry.history.write.Rows.OrderRow;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The history database. As in SQL, a commit is atomic and needs the stored position. It has no
 * unique key, so a row that is sent twice is there twice.
 */
final class SimulatedHistory {
  /** By entry, which rises with the arrival in each partition. */
  final Map<Long, OrderRow> orders = new TreeMap<>();

  final List<ChangeRow> changes = new ArrayList<>();
  final List<FillRow> fills = new ArrayList<>();
  final List<LedgerRow> ledger = new ArrayList<>();

  /** The recorders that cannot reach the database. */
  final Set<SimulatedProcess> cutOff = new HashSet<>();

  private final World world;
  private final Map<Integer, RecordedPosition> positions = new HashMap<>();

  SimulatedHistory(World world) {
    this.world = world;
  }

  RecordedPosition position(int partition) {
    return positions.getOrDefault(partition, RecordedPosition.empty(partition));
  }

  HistoryStore connect(SimulatedProcess process) {
    return new Session(process);
  }

  private Set<Integer> commit(List<RowBatch> batches) {
    Set<Integer> conflicts = new TreeSet<>();
    for (RowBatch batch : batches) {
      int partition = batch.from.partition();
      if (position(partition).equals(batch.from)) {
        positions.put(partition, batch.to());
        orders.putAll(batch.orders);
        changes.addAll(batch.changes);
        fills.addAll(batch.fills);
        ledger.addAll(batch.ledger);
      } else if (!position(partition).equals(batch.to())) {
        world.countIf(true, Fault.STALE_RECORDER);
        conflicts.add(partition);
      }
    }
    return conflicts;
  }

  private List<RecordedOrder> liveOrders(int partition) {
    return orders.values().stream()
        .filter(row -> row.endedNs() == 0)
        .map(OrderRow::id)
        .filter(order -> RecordedPosition.partitionOf(order.entry()) == partition)
        .toList();
  }

  private final class Session implements HistoryStore {
    private final SimulatedProcess process;

    Session(SimulatedProcess process) {
      this.process = process;
    }

    @Override
    public void check() {
      travel(Fault.DATABASE_DOWN);
    }

    @Override
    public void ping() {
      travel(Fault.DATABASE_DOWN);
    }

    @Override
    public Resumption resume(int partition) {
      travel(Fault.DATABASE_DOWN);
      var found = new Resumption(position(partition), liveOrders(partition));
      travel(Fault.DATABASE_DOWN);
      return found;
    }

    @Override
    public Set<Integer> write(List<RowBatch> batches) {
      travel(Fault.DATABASE_DOWN);
      Set<Integer> conflicts = commit(batches);
      travel(Fault.COMMIT_FAILED_YET_WRITTEN);
      return conflicts;
    }

    /** One way of a call. While it is slow, its process may freeze or die. */
    private void travel(Fault failure) {
      if (world.strikes(Fault.SLOW_DATABASE_CALL, 0.03)) {
        process.sleep(Duration.ofMillis(world.between(10, 800)));
      }
      if (cutOff.contains(process) || world.strikes(failure, 0.015)) {
        throw new HistoryException(
            HistoryException.Kind.UNAVAILABLE, "simulated", new SQLException("simulated"));
      }
    }

    @Override
    public void setFault(int partition, @Nullable String fault) {
      World.check(fault == null, "a recorder stopped a sound partition", partition, fault);
    }

    @Override
    public boolean expire(HistoryRetention retention, long nowNs) {
      throw new AssertionError("a recorder deletes history that it was told to keep");
    }

    @Override
    public void close() {}
  }
}

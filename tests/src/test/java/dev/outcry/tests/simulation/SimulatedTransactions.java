package dev.outcry.tests.simulation;

import dev.outcry.journal.TransactionalWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.TimeoutException;

/** A transactional producer. A commit can fail at any point, and the process can die at any. */
final class SimulatedTransactions implements TransactionalWriter {
  private final World world;
  private final SimulatedKafka kafka;
  private final SimulatedProcess process;
  private final String id;
  private final int partition;
  private final int epoch;
  private final List<ProducerRecord<byte[], byte[]>> unsent = new ArrayList<>();
  private boolean inTransaction;
  private boolean failed;

  SimulatedTransactions(World world, SimulatedKafka kafka, SimulatedProcess process, String id) {
    this.world = world;
    this.kafka = kafka;
    this.process = process;
    this.id = id;
    partition = Integer.parseInt(id.substring(id.lastIndexOf('.') + 1));
    process.callKafka(partition);
    epoch = kafka.fence(id);
    process.callKafka(partition);
  }

  @Override
  public void begin() {
    require(!inTransaction);
    inTransaction = true;
  }

  @Override
  public void send(ProducerRecord<byte[], byte[]> record) {
    require(inTransaction);
    unsent.add(record);
  }

  @Override
  public void commit() {
    require(inTransaction);
    failed = true;
    kafka.checkEpoch(id, epoch);
    if (!kafka.hasRoom(partition)) {
      throw new TimeoutException("simulated full disk");
    }
    unsent.forEach(record -> kafka.appendInTransaction(id, record));
    process.callKafka(partition);
    kafka.checkEpoch(id, epoch);
    boolean aborted = world.strikes(Fault.FEED_ABORTED, 0.03);
    kafka.endTransaction(id, !aborted);
    if (aborted || world.strikes(Fault.FEED_UNCERTAIN, 0.03)) {
      throw new TimeoutException("simulated");
    }
    unsent.clear();
    inTransaction = false;
    failed = false;
  }

  private void require(boolean rightState) {
    if (failed || !rightState) {
      throw new IllegalStateException("the producer has failed, or is in the wrong state");
    }
  }

  @Override
  public void close(Duration wait) {}
}

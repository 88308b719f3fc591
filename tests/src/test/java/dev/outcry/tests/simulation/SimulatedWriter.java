package dev.outcry.tests.simulation;

import dev.outcry.journal.Formats;
import dev.outcry.journal.LogWriter;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.LogHeader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.TimeoutException;

/** A producer. It writes later and in order, and reports failures later still. */
final class SimulatedWriter implements LogWriter {
  private static final int DELIVERY_TIMEOUT_MS = 2500;

  private record Send(ProducerRecord<byte[], byte[]> record, Callback done, long sentMs) {}

  private final World world;
  private final SimulatedKafka kafka;
  private final SimulatedProcess process;
  private final IntPredicate reallyOwns;
  private final Wire<Send> unsent;
  private final Wire<Runnable> answers;
  private final List<Send> held = new ArrayList<>();

  SimulatedWriter(
      World world, SimulatedKafka kafka, SimulatedProcess process, IntPredicate reallyOwns) {
    this.world = world;
    this.kafka = kafka;
    this.process = process;
    this.reallyOwns = reallyOwns;
    unsent = new Wire<>(world);
    answers = new Wire<>(world);
    process.addThread(
        () -> {
          unsent.receive(held::add);
          deliverHeld();
          answers.receive(Runnable::run);
        });
    process.onDeath(() -> close(Duration.ZERO));
  }

  @Override
  public void send(ProducerRecord<byte[], byte[]> record, Callback done) {
    if (!reallyOwns.test(record.partition())) {
      world.countIf(record.topic().equals(Topic.EVENTS.kafkaName()), Fault.STALE_PUBLISHER);
      world.countIf(
          record.topic().equals(Topic.COMMANDS.kafkaName())
              && Formats.parse(LogHeader.parser(), record.key(), Topic.COMMANDS, -1).hasClaim(),
          Fault.LATE_CLAIM);
    }
    unsent.send(new Send(record, done, world.nowMs()), process.linkDelayMs());
  }

  /** During a cut or on a full disk, records wait until it heals or they time out. */
  private void deliverHeld() {
    if (held.isEmpty()) {
      return;
    }
    List<Send> waited = List.copyOf(held);
    held.clear();
    for (Send send : waited) {
      if (process.canWrite(send.record()) && kafka.hasRoom(send.record().partition())) {
        deliver(send);
      } else if (world.nowMs() - send.sentMs() > DELIVERY_TIMEOUT_MS) {
        answers.send(() -> send.done().onCompletion(null, new TimeoutException("simulated cut")));
      } else {
        held.add(send);
      }
    }
  }

  private void deliver(Send send) {
    boolean failed = world.strikes(Fault.WRITE_LOST, 0.01);
    if (!failed) {
      kafka.append(send.record());
      failed = world.strikes(Fault.WRITE_FAILED_YET_WRITTEN, 0.005);
      if (world.strikes(Fault.WRITE_DUPLICATED, 0.01)) {
        world.after(world.between(0, 500), () -> kafka.append(send.record()));
      }
    }
    Exception error = failed ? new TimeoutException("simulated") : null;
    var written = new RecordMetadata(null, -1, 0, world.nowNs() / 1_000_000, 0, 0);
    answers.send(() -> send.done().onCompletion(written, error), process.linkDelayMs());
  }

  @Override
  public void write(List<ProducerRecord<byte[], byte[]>> records) {
    records.forEach(record -> process.callKafka(record.partition()));
    if (world.canBlock()
        && !records.stream().allMatch(record -> kafka.hasRoom(record.partition()))) {
      process.sleep(Duration.ofMillis(world.between(100, 500)));
      throw new TimeoutException("simulated full disk");
    }
    records.forEach(kafka::append);
    records.forEach(record -> process.callKafka(record.partition()));
  }

  /** What had left the machine may still arrive, after the writes of its successor. */
  @Override
  public void close(Duration wait) {
    List<Send> sends = new ArrayList<>(held);
    sends.addAll(unsent.cut());
    held.clear();
    if (!sends.isEmpty() && world.strikes(Fault.WRITE_AFTER_CLOSE, 0.4)) {
      List<Send> left = sends.subList(0, world.between(1, sends.size()));
      world.after(world.between(0, 2000), () -> left.forEach(send -> kafka.append(send.record())));
    }
  }
}

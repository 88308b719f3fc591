package dev.outcry.bench.operations;

import dev.outcry.bench.book.RequestFlow;
import dev.outcry.journal.log.LogFollower;
import dev.outcry.log.ListingCommands;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.log.v1.PartitionCommands;
import dev.outcry.log.v1.Requests;
import dev.outcry.log.v1.StreamKey;
import dev.outcry.matcher.partition.Partition;
import dev.outcry.sequencer.Sequencer;
import dev.outcry.v1.Instrument;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** All that a matcher's thread does for a request: decoding, checks, the book, and encoding. */
@State(Scope.Thread)
public class StateMachine {
  private static final int REQUESTS = 1 << 18;
  private static final int REQUESTS_PER_RECORD = 128;

  private final List<byte[]> keys = new ArrayList<>();
  private final List<byte[]> values = new ArrayList<>();
  private long outcomes;
  private long bytes;

  /** Has a real sequencer write the log. */
  @Setup
  public void record() {
    Sequencer sequencer =
        new Sequencer(
            "bench",
            Long.MAX_VALUE,
            (partition, key, value) -> {
              keys.add(key);
              values.add(value);
            },
            () -> 1);
    sequencer.claim(0);
    LogFollower log = new LogFollower(LogPosition.getDefaultInstance());
    log.read(0, keys.get(0));
    sequencer.claimed(0, log.claim(), log.position());

    RequestFlow flow = new RequestFlow("BENCH", 1);
    Instrument instrument = flow.instruments().get(0);
    Command.Builder command = Command.newBuilder().setSymbol(instrument.getSymbol());
    write(sequencer, command.setListing(ListingCommands.of(instrument, false)));
    command.setStream(StreamKey.newBuilder().setNonce(1));
    for (int first = 1; first <= REQUESTS; first += REQUESTS_PER_RECORD) {
      Requests.Builder run = Requests.newBuilder();
      for (int i = 0; i < REQUESTS_PER_RECORD; i++) {
        run.addRequests(flow.next(0));
      }
      write(sequencer, command.setNumber(first).setRequests(run));
    }
  }

  private static void write(Sequencer sequencer, Command.Builder command) {
    CommandBatch batch = CommandBatch.newBuilder().addCommands(command).build();
    sequencer.offer(
        List.of(PartitionCommands.newBuilder().setCommands(batch.toByteString()).build()));
    sequencer.flush(1, partition -> true);
  }

  @Benchmark
  @OperationsPerInvocation(REQUESTS)
  public long stateMachine() {
    outcomes = 0;
    Partition partition =
        new Partition(
            (header, batch) -> {
              bytes += header.toByteArray().length + batch.bytes().length;
              outcomes += batch.outcomes();
            });
    for (int offset = 0; offset < keys.size(); offset++) {
      partition.apply(offset, keys.get(offset), values.get(offset));
    }
    if (outcomes != REQUESTS) {
      throw new IllegalStateException(outcomes + " of " + REQUESTS + " requests ran");
    }
    return bytes;
  }
}

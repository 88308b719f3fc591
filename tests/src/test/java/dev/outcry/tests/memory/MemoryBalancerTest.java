package dev.outcry.tests.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.journal.directory.Directory;
import dev.outcry.log.ListingCommands;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.DirectoryEntry;
import dev.outcry.log.v1.Epoch;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.log.v1.MemoryUse;
import dev.outcry.log.v1.PartitionCommands;
import dev.outcry.log.v1.Requests;
import dev.outcry.log.v1.Rules;
import dev.outcry.log.v1.Stamp;
import dev.outcry.log.v1.StreamKey;
import dev.outcry.matcher.partition.EncodedBatch;
import dev.outcry.matcher.partition.Partition;
import dev.outcry.v1.CancelAllRequest;
import dev.outcry.v1.Duty;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Side;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Real gateways and partitions on one thread, joined by queues, in steps of five milliseconds. */
class MemoryBalancerTest {
  private static final int PARTITIONS = 4;
  private static final long BUDGET = 8_000_000;
  private static final long STEP_NS = 5_000_000;
  private static final int STEPS_A_SECOND = 200;

  private final List<Shard> shards = new ArrayList<>();
  private final List<Gateway> gateways = new ArrayList<>();
  private final Map<String, Long> heaps = new HashMap<>(Map.of("first", 1L << 30));
  private final Random random = new Random(1);
  private long flag = BUDGET;
  private long nowNs = 1_800_000_000_000_000_000L;
  private int steps;
  private int commands;

  /** A partition with one market, and the commands on their way to it. */
  private final class Shard {
    final Queue<PartitionCommands> waiting = new ArrayDeque<>();
    final int number = shards.size();
    final Partition state = new Partition(this::publish);
    MemoryUse use = MemoryUse.getDefaultInstance();
    boolean stalled;
    long storedSnapshot;
    long orders;
    long refused;

    void start(int rules) {
      var claim =
          LogHeader.newBuilder().setFormat(1).setClaim(Claim.newBuilder().setAddress("here"));
      state.apply(0, claim.build().toByteArray(), null);
      run(Command.newBuilder().setRules(Rules.newBuilder().setVersion(rules)));
      run(
          Command.newBuilder()
              .setListing(
                  ListingCommands.of(Instrument.newBuilder().setSymbol("X").build(), false)));
    }

    void place(int count) {
      Requests.Builder run = Requests.newBuilder();
      for (int i = 0; i < count; i++) {
        run.addRequestsBuilder()
            .setAccount("ann")
            .getPlaceBuilder()
            .setOrderId(++orders)
            .setSide(Side.SIDE_BUY)
            .setPrice(1)
            .setQuantity(1);
      }
      var stream = StreamKey.newBuilder().setBirthNs(nowNs).setNonce(orders);
      run(Command.newBuilder().setStream(stream).setNumber(1).setRequests(run));
    }

    void cancelAll() {
      run(Command.newBuilder().setCancelAll(CancelAllRequest.newBuilder().setAccount("ann")));
    }

    void run(Command.Builder command) {
      apply(CommandBatch.newBuilder().addCommands(command.setSymbol("X")).build().toByteArray());
    }

    void apply(byte[] batch) {
      var stamp = Stamp.newBuilder().setSequence(state.nextOffset()).setTimeNs(nowNs);
      byte[] key = LogHeader.newBuilder().setFormat(1).setStamp(stamp).build().toByteArray();
      if (state.apply(state.nextOffset(), key, batch)) {
        storedSnapshot = state.nextOffset();
      }
    }

    private void publish(EventHeader header, EncodedBatch batch) {
      use = header.getMemory();
      var record = EventRecord.decode(number, header.getNumber(), header, batch.bytes());
      if (batch.outcomes() > 0) {
        refused +=
            batch.decode().getAnswersList().stream()
                .flatMap(answer -> answer.getOutcomesList().stream())
                .filter(
                    outcome -> outcome.getRejectReason() == RejectReason.REJECT_REASON_MEMORY_FULL)
                .count();
      }
      gateways.forEach(gateway -> gateway.read(record));
    }
  }

  @Test
  void aBusyPartitionIsToppedUpUntilItHasNearlyAllAndThenNothingIsWritten() {
    start(2);

    assertThat(floodUntilRefused(0)).isGreaterThan(BUDGET * 9 / 10);
    shards.get(1).place(100);
    assertThat(shards.get(1).refused).isZero();
    pass(3);
    int written = commands;
    pass(60);
    assertThat(commands).isEqualTo(written);
  }

  @Test
  void whatOnePartitionCancelsGoesToAnotherEvenWhileAThirdIsStalled() {
    start(2);
    floodUntilRefused(0);
    shards.get(0).cancelAll();
    shards.get(3).stalled = true;
    pass(4);

    assertThat(floodUntilRefused(1)).isGreaterThan(BUDGET * 8 / 10);
  }

  @Test
  void racingGatewaysCrashesAndStallsNeverGiveOutMoreThanTheBudget() {
    flag = BUDGET / 4;
    start(2);
    for (int i = 0; i < 30 * STEPS_A_SECOND; i++) {
      Shard shard = shards.get(random.nextInt(PARTITIONS));
      shard.stalled = random.nextInt(shard.stalled ? 40 : 60) == 0 ? !shard.stalled : shard.stalled;
      if (random.nextInt(300) == 0) {
        gateways.set(random.nextInt(gateways.size()), newGateway());
      } else if (random.nextInt(300) == 0) {
        shard.cancelAll();
      } else if (shard.number <= i / 500 % PARTITIONS) {
        shard.place(random.nextInt(15));
      }
      step();
      assertThat(shards.stream().mapToLong(each -> each.use.getAllowanceBytes()).sum())
          .isLessThanOrEqualTo(flag);
    }
    assertThat(commands).isGreaterThan(100);
  }

  @Test
  void theBudgetFollowsTheSmallestHeapButNotThroughItsRestart() {
    flag = 0;
    start(2);
    long large = budget();
    heaps.put("small", 256L << 20);
    pass(3);
    long small = budget();
    assertThat(small).isBetween(100_000_000L, 130_000_000L);
    assertThat(shards.stream().mapToLong(each -> each.use.getAllowanceBytes()).sum())
        .isLessThanOrEqualTo(small);

    heaps.remove("small");
    pass(20);
    assertThat(budget()).isEqualTo(small);
    pass(15);
    assertThat(budget()).isEqualTo(large);
  }

  @Test
  void aPartitionUnderTheFirstRulesIsSentNothing() {
    start(1);

    assertThat(commands).isZero();
  }

  private long budget() {
    return shards.get(0).use.getTotalBytes();
  }

  /** Places 10,000 orders a second, and returns the bytes in use at the first refusal. */
  private long floodUntilRefused(int partition) {
    Shard shard = shards.get(partition);
    while (shard.refused == 0 && shard.use.getUsedBytes() < 2 * BUDGET) {
      shard.place(50);
      step();
    }
    assertThat(shard.use.getUsedBytes()).isLessThan(BUDGET);
    return shard.use.getUsedBytes();
  }

  private void start(int rules) {
    while (shards.size() < PARTITIONS) {
      shards.add(new Shard());
    }
    gateways.addAll(List.of(newGateway(), newGateway(), newGateway()));
    shards.forEach(shard -> shard.start(rules));
    pass(3);
  }

  private Gateway newGateway() {
    List<EventPosition> start =
        shards.stream()
            .map(
                shard ->
                    EventPosition.newBuilder()
                        .setNextNumber(shard.state.nextEvent())
                        .setEpoch(Epoch.newBuilder().setAddress("here"))
                        .build())
            .toList();
    return new Gateway(
        start,
        (address, request) ->
            request
                .getBatchesList()
                .forEach(batch -> shards.get(batch.getPartition()).waiting.add(batch)),
        new NoSymbols(),
        (from, until, done) -> () -> {},
        1 << 20,
        () -> nowNs,
        random::nextLong);
  }

  private void pass(int seconds) {
    for (int i = 0; i < seconds * STEPS_A_SECOND; i++) {
      step();
    }
  }

  private void step() {
    nowNs += STEP_NS;
    if (steps++ % (STEPS_A_SECOND / 4) == 0) {
      report();
    }
    gateways.forEach(Gateway::flush);
    for (Shard shard : shards) {
      while (!shard.stalled && !shard.waiting.isEmpty()) {
        byte[] batch = shard.waiting.remove().getCommands().toByteArray();
        commands += assertDoesNotThrow(() -> CommandBatch.parseFrom(batch)).getCommandsCount();
        shard.apply(batch);
      }
    }
  }

  private void report() {
    List<NodeStatus.Builder> reports = new ArrayList<>();
    reports.add(
        NodeStatus.newBuilder()
            .setRole(NodeRole.NODE_ROLE_GATEWAY)
            .setName("gateway")
            .setMemoryBudgetBytes(flag));
    heaps.forEach(
        (name, bytes) ->
            reports.add(
                NodeStatus.newBuilder()
                    .setRole(NodeRole.NODE_ROLE_MATCHER)
                    .setName(name)
                    .setHeapBytes(bytes)));
    for (Shard shard : shards) {
      reports
          .get(1)
          .addPartitionsBuilder()
          .setPartition(shard.number)
          .setDuty(Duty.DUTY_OWNER)
          .setSnapshotOffset(shard.storedSnapshot);
    }
    reports.forEach(report -> gateways.forEach(gateway -> gateway.nodeSeen(report.build())));
  }

  private static final class NoSymbols implements SymbolDirectory {
    @Override
    public Directory known() {
      return new Directory();
    }

    @Override
    public CompletableFuture<Void> refresh() {
      return CompletableFuture.completedFuture(null);
    }

    @Override
    public CompletableFuture<Void> pin(DirectoryEntry entry) {
      return refresh();
    }
  }
}

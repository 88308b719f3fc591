package dev.outcry.tests.simulation;

import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.LogFollower;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.sequencer.Sequencer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;

/** Drives a {@link Sequencer} as its node does. */
final class SequencerProgram implements Host.Program {
  private static final long SNAPSHOT_INTERVAL = 60;

  final Wire<AppendRequest> requests;
  private final World world;
  private final Store store;
  private final Group.Member member;
  private final Producer log;
  private final LongSupplier clockNs;
  private final Sequencer sequencer;
  private final Map<Integer, LogFollower> followers = new TreeMap<>();

  /** What the thread that watches the log has yet to tell the one that writes it. */
  private final Wire<Runnable> news;

  SequencerProgram(World world, Store store, Group group, String address) {
    this.world = world;
    this.store = store;
    requests = new Wire<>(world);
    news = new Wire<>(world);
    member = group.newMember();
    log = new Producer(world, store.commands);
    clockNs = world.newClockNs();
    sequencer =
        new Sequencer(
            address, SNAPSHOT_INTERVAL, this::append, world.random::nextLong, member::confirm);
  }

  private void append(int partition, byte[] key, byte[] value) {
    boolean claim = Formats.parse(LogHeader.parser(), key, Topic.COMMANDS, -1).hasClaim();
    world.countIf(claim && !member.owns(partition), Fault.LATE_CLAIM);
    log.append(partition, key, value);
  }

  @Override
  public void step() {
    news.receive(Runnable::run);
    requests.receive(sequencer::offer);
    if (log.recover()) {
      sequencer.sendFailed();
    }
    sequencer.flush(clockNs.getAsLong());
    member.poll(this::watch);
    followers.forEach(this::readBack);
  }

  private void watch(List<Integer> partitions) {
    followers.keySet().retainAll(partitions);
    partitions.forEach(partition -> followers.computeIfAbsent(partition, this::follow));
    news.send(() -> sequencer.own(partitions));
  }

  private LogFollower follow(int partition) {
    LogPosition checkpoint = store.shelves.get(partition).checkpoint;
    world.countIf(checkpoint.getOffset() > 0, Fault.START_FROM_CHECKPOINT);
    return new LogFollower(checkpoint);
  }

  private void readBack(int partition, LogFollower follower) {
    store.commands.fetch(
        world,
        partition,
        follower.nextOffset(),
        (offset, key, value) -> {
          if (follower.read(offset, key) == LogFollower.Step.CLAIM) {
            Claim claim = follower.claim();
            LogPosition position = follower.position();
            news.send(() -> sequencer.claimed(partition, claim, position));
          }
        });
    if (world.chance(0.03)) {
      LogPosition position = follower.position();
      world.after(world.latencyMs(), () -> store.shelves.get(partition).checkpoint = position);
    }
  }

  @Override
  public void crashed() {
    log.close();
  }
}

package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import com.google.protobuf.ByteString;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.matcher.node.Replica;
import dev.outcry.matcher.node.Snapshot;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Drives a {@link Replica} of each partition, and the feeds of those it owns, as a matcher does.
 */
final class MatcherProgram implements Host.Program {
  private final World world;
  private final Store store;
  private final Truth truth;
  private final Group.Member member;
  private final Producer events;
  private final long outboxBytes;
  private final Wire<Runnable> errands;
  private final List<Seat> seats;

  MatcherProgram(World world, Store store, Truth truth, Group group) {
    this.world = world;
    this.store = store;
    this.truth = truth;
    member = group.newMember();
    events = new Producer(world, store.events);
    outboxBytes = world.pick(List.of(0, 2000, 1 << 20));
    errands = new Wire<>(world);
    seats = IntStream.range(0, World.PARTITIONS).mapToObj(Seat::new).toList();
  }

  @Override
  public void step() {
    errands.receive(Runnable::run);
    if (events.recover()) {
      seats.forEach(Seat::standBy);
    }
    seats.forEach(Seat::step);
    member.poll(owned -> seats.forEach(seat -> seat.setOwned(owned.contains(seat.partition))));
  }

  @Override
  public void crashed() {
    events.close();
  }

  boolean isCurrent() {
    return seats.stream()
        .allMatch(
            seat -> seat.replica != null && truth.of(seat.partition).isReachedBy(seat.replica));
  }

  private void publish(int partition, byte[] key, byte[] value) {
    world.countIf(!member.owns(partition), Fault.STALE_PUBLISHER);
    events.append(partition, key, value);
  }

  private final class Seat {
    private final int partition;
    private final Store.Shelf shelf;
    private final Feeds feeds;
    private @Nullable Replica replica;
    private boolean owned;
    private boolean waiting;

    Seat(int partition) {
      this.partition = partition;
      shelf = store.shelves.get(partition);
      feeds = new Feeds(world, store, truth.of(partition), partition, member::confirm);
    }

    void setOwned(boolean isOwned) {
      owned = isOwned;
      feeds.setOwned(owned);
      if (!owned) {
        standBy();
      }
    }

    void standBy() {
      if (replica != null) {
        replica.standBy();
      }
    }

    void step() {
      feeds.step();
      if (waiting) {
        return;
      }
      if (replica == null || (owned && !replica.isPublishing())) {
        EventPosition eventsEnd = store.eventsEnd(partition);
        long logEnd = store.commands.end(partition);
        Replica candidate = replica == null ? load(eventsEnd) : replica;
        waiting = true;
        errands.send(() -> takeOver(candidate, eventsEnd, logEnd));
        return;
      }
      store.commands.fetch(world, partition, replica.nextOffset(), replica::apply);
      Snapshot snapshot = replica.releaseSnapshot(feeds.eventsFed());
      if (snapshot != null) {
        truth.of(partition).saved(snapshot, shelf.feeds.size());
        errands.send(() -> shelf.snapshots.add(snapshot));
      }
    }

    private void takeOver(Replica candidate, EventPosition eventsEnd, long logEnd) {
      boolean overrun = owned && !candidate.takeOver(eventsEnd, logEnd);
      world.countIf(overrun, Fault.OUTBOX_OVERRUN);
      replica = overrun ? null : candidate;
      waiting = false;
    }

    private Replica load(EventPosition eventsEnd) {
      for (int i = shelf.snapshots.size() - 1; i >= 0; i--) {
        Snapshot whole = shelf.snapshots.get(i);
        boolean damaged = world.strikes(Fault.DAMAGED_SNAPSHOT, 0.25);
        try {
          Replica restored =
              Replica.restore(
                  partition,
                  MatcherProgram.this::publish,
                  outboxBytes,
                  damaged ? damage(whole) : whole);
          check(!damaged, "a damaged snapshot was restored", whole.logOffset());
          check(
              restored.nextEvent() <= eventsEnd.getNextNumber(),
              "a snapshot is ahead of the events",
              whole.logOffset());
          world.countIf(true, Fault.START_FROM_SNAPSHOT);
          return restored;
        } catch (IOException e) {
          check(damaged, "a whole snapshot was refused", e);
        }
      }
      return Replica.empty(partition, MatcherProgram.this::publish, outboxBytes);
    }

    private Snapshot damage(Snapshot whole) {
      byte[] bytes = whole.bytes().toByteArray();
      int at = world.random.nextInt(bytes.length);
      bytes[at] ^= (byte) world.between(1, 255);
      return new Snapshot(
          whole.logOffset(), ByteString.copyFrom(bytes, 0, world.chance(0.5) ? at : bytes.length));
    }
  }
}

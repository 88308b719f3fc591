package dev.outcry.tests.simulation;

import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.delivery.EventHistory;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.routing.SequencerLinks;
import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.journal.directory.Directory;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.DirectoryEntry;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Drives a {@link Gateway} as its node does, and is its links, its directory and its history. */
final class GatewayProgram implements Host.Program, SequencerLinks, SymbolDirectory, EventHistory {
  /** Small, so that a slow reader soon has to fall back to the history. */
  static final long BACKLOG_BYTES = 600;

  final Gateway gateway;
  final List<Connection<?>> connections = new ArrayList<>();
  private final World world;
  private final Store store;
  private final Map<String, Host<SequencerProgram>> sequencers;
  private final Directory directory = new Directory();
  private final Wire<Runnable> mailbox;
  private final List<EventFollower> followers;
  private final long[] offsets;

  GatewayProgram(World world, Store store, Map<String, Host<SequencerProgram>> sequencers) {
    this.world = world;
    this.store = store;
    this.sequencers = sequencers;
    mailbox = new Wire<>(world);
    List<EventPosition> start =
        IntStream.range(0, World.PARTITIONS).mapToObj(store::eventsEnd).toList();
    followers = start.stream().map(EventFollower::new).toList();
    offsets = start.stream().mapToLong(EventPosition::getOffset).toArray();
    gateway =
        new Gateway(
            start, this, this, this, BACKLOG_BYTES, world.newClockNs(), world.random::nextLong);
  }

  @Override
  public void step() {
    mailbox.receive(Runnable::run);
    connections.removeIf(connection -> !connection.serve());
    for (int partition = 0; partition < World.PARTITIONS; partition++) {
      readEvents(partition);
    }
    gateway.flush();
  }

  private void readEvents(int partition) {
    store.events.fetch(
        world,
        partition,
        offsets[partition],
        (offset, key, value) -> {
          offsets[partition] = offset + 1;
          EventHeader header = followers.get(partition).read(offset, key, value);
          if (header != null) {
            gateway.read(EventRecord.decode(partition, offset, header, value));
          }
        });
  }

  @Override
  public void crashed() {
    connections.forEach(connection -> connection.end(Status.UNAVAILABLE));
  }

  @Override
  public void send(String address, AppendRequest request) {
    SequencerProgram sequencer = sequencers.get(address).program().orElse(null);
    if (sequencer == null || world.strikes(Fault.LINK_BROKEN, 0.01)) {
      mailbox.send(() -> gateway.linkBroke(address));
    } else if (world.strikes(Fault.MESSAGE_OVERTAKEN, 0.02)) {
      world.after(world.between(50, 3000), () -> sequencer.requests.send(request));
    } else if (!world.strikes(Fault.MESSAGE_LOST, 0.02)) {
      sequencer.requests.send(request);
      if (world.strikes(Fault.MESSAGE_DUPLICATED, 0.02)) {
        world.after(world.between(0, 3000), () -> sequencer.requests.send(request));
      }
    }
  }

  @Override
  public void keepOnly(Set<String> addresses) {
    // A simulated link holds nothing open.
  }

  @Override
  public Directory known() {
    return directory;
  }

  @Override
  public CompletableFuture<Void> refresh() {
    CompletableFuture<Void> done = new CompletableFuture<>();
    mailbox.send(
        () -> {
          for (String symbol : World.SYMBOLS) {
            directory.apply(
                DirectoryEntry.newBuilder()
                    .setSymbol(symbol)
                    .setPartitions(World.PARTITIONS)
                    .build());
          }
          done.complete(null);
        });
    return done;
  }

  @Override
  public CompletableFuture<Void> pin(String symbol) {
    return refresh();
  }

  @Override
  public void read(int partition, long from, long to, Consumer<List<EventRecord>> done) {
    world.countIf(true, Fault.HISTORY_READ);
    List<EventRecord> records = new ArrayList<>();
    store.events.scan(
        partition,
        from,
        Math.min(to, from + world.between(1, 60)),
        (offset, key, value) -> {
          EventHeader header = Formats.parse(EventHeader.parser(), key, Topic.EVENTS, offset);
          records.add(EventRecord.decode(partition, offset, header, value));
        });
    mailbox.send(() -> done.accept(records));
  }
}

package dev.outcry.gateway.routing;

import dev.outcry.codec.EventSlicer.Reply;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.log.StreamId;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.PartitionCommands;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Sends each partition's commands to the sequencer that its events last named. */
public final class Router {
  private static final long RECONNECT_NS = TimeUnit.MILLISECONDS.toNanos(200);
  private static final int MESSAGE_BYTES = 512 << 10;

  private final SequencerLinks links;
  private final List<PartitionRoute> routes = new ArrayList<>();
  private final Map<StreamId, CommandStream> senders = new HashMap<>();
  private final Map<String, AppendRequest.Builder> leaving = new LinkedHashMap<>();
  private int leavingBytes;

  /** Starts from each partition's position in its events. */
  public Router(List<EventPosition> start, SequencerLinks links) {
    this.links = links;
    for (EventPosition position : start) {
      PartitionRoute route = new PartitionRoute(routes.size());
      route.newEpoch(position.getEpoch().getAddress());
      route.wakeAt(position.getWakeAtNs());
      routes.add(route);
    }
  }

  public int partitions() {
    return routes.size();
  }

  public CommandStream open(StreamId id, CommandStream.Listener listener) {
    CommandStream sender = new CommandStream(this, id, listener);
    senders.put(id, sender);
    return sender;
  }

  /** Sends, once, a command that may be lost or repeated without harm. */
  public void sendToAll(Command.Builder command) {
    routes.forEach(route -> route.post(PartitionRoute.encode(command)));
  }

  public void read(EventRecord record) {
    PartitionRoute route = routes.get(record.partition());
    route.wakeAt(record.header().getWakeAtNs());
    if (record.header().hasEpoch()) {
      route.newEpoch(record.header().getEpoch().getAddress());
      links.keepOnly(routes.stream().map(PartitionRoute::address).collect(Collectors.toSet()));
    }
    for (Reply reply : record.replies()) {
      Answer answer = reply.answer();
      CommandStream sender = senders.get(StreamId.of(answer.getStream()));
      if (sender != null) {
        sender.answered(answer);
      }
    }
  }

  public void linkBroke(String address, long nowNs) {
    for (PartitionRoute route : routes) {
      if (route.address().equals(address)) {
        route.resendAt(nowNs + RECONNECT_NS);
      }
    }
  }

  /**
   * Sends all that is waiting, in one message to each sequencer unless it is very much.
   *
   * @param nowNs the time for timers, which never goes back
   * @param wallNs the time of day, which is what matchers ask to be woken by
   */
  public void flush(long nowNs, long wallNs) {
    for (PartitionRoute route : routes) {
      route.drain(nowNs, wallNs, commands -> add(route.address(), commands));
    }
    sendLeaving();
  }

  private void add(String address, PartitionCommands commands) {
    leaving.computeIfAbsent(address, a -> AppendRequest.newBuilder()).addBatches(commands);
    leavingBytes += commands.getCommands().size();
    if (leavingBytes >= MESSAGE_BYTES) {
      sendLeaving();
    }
  }

  private void sendLeaving() {
    leaving.forEach((address, request) -> links.send(address, request.build()));
    leaving.clear();
    leavingBytes = 0;
  }

  PartitionRoute route(int partition) {
    return routes.get(partition);
  }

  void forget(StreamId id, CommandStream sender) {
    senders.remove(id, sender);
  }
}

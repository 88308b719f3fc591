package dev.outcry.gateway.routing;

import dev.outcry.codec.EventSlicer.Reply;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.delivery.Interests;
import dev.outcry.log.StreamId;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Epoch;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.PartitionCommands;
import dev.outcry.v1.NodeStatus;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Sends each partition's commands to its sequencer, whose address comes from the events. */
public final class Router {
  private static final long RECONNECT_NS = TimeUnit.MILLISECONDS.toNanos(200);
  private static final int MESSAGE_BYTES = 512 << 10;

  private final SequencerLinks links;
  private final Interests interests;
  private final List<PartitionRoute> routes = new ArrayList<>();
  private final Map<StreamId, CommandStream> streams = new HashMap<>();
  private final Map<String, AppendRequest.Builder> outgoing = new LinkedHashMap<>();
  private int outgoingBytes;
  private long queuedBytes;
  private long lastFlushNs;

  /** Starts from each partition's position in its events. */
  public Router(List<EventPosition> start, SequencerLinks links, Interests interests) {
    this.interests = interests;
    this.links = links;
    links.reportTo(this);
    for (EventPosition position : start) {
      PartitionRoute route = new PartitionRoute(routes.size());
      newEpoch(route, position.getEpoch());
      route.wakeAt(position.getWakeAtNs());
      routes.add(route);
    }
  }

  /** Returns the bytes that all streams hold for stalled partitions. */
  long queuedBytes() {
    return queuedBytes;
  }

  void countQueued(int bytes) {
    queuedBytes += bytes;
  }

  public boolean isIdle() {
    return routes.stream().allMatch(PartitionRoute::isIdle);
  }

  public int partitions() {
    return routes.size();
  }

  public CommandStream open(StreamId id, CommandStream.Listener listener) {
    CommandStream stream = new CommandStream(this, id, listener);
    streams.put(id, stream);
    interests.streams.add(id);
    return stream;
  }

  /** Sends, once, a command that may be lost or repeated without harm. */
  public void sendToAll(Command.Builder command) {
    routes.forEach(route -> route.post(PartitionRoute.encode(command)));
  }

  public void read(EventRecord record) {
    PartitionRoute route = routes.get(record.partition());
    route.wakeAt(record.header().getWakeAtNs());
    if (record.header().hasEpoch()) {
      newEpoch(route, record.header().getEpoch());
    }
    for (Reply reply : record.replies()) {
      Answer answer = reply.answer();
      CommandStream stream = streams.get(StreamId.of(answer.getStream()));
      if (stream != null) {
        stream.answered(answer);
      }
    }
  }

  private void newEpoch(PartitionRoute route, Epoch epoch) {
    route.newEpoch(epoch.getAddress());
    links.epochBegan(route.partition(), epoch);
  }

  /** Takes a node's report of itself. */
  public void nodeSeen(NodeStatus report) {
    links.nodeSeen(report);
  }

  /** Sends nothing to a sequencer for a moment, and then all that is unanswered. */
  void linkBroke(String address) {
    resendAt(address, lastFlushNs + RECONNECT_NS);
  }

  /** Sends a sequencer all that is unanswered. */
  void resendTo(String address) {
    resendAt(address, 0);
  }

  private void resendAt(String address, long timeNs) {
    routes.stream().filter(r -> r.address().equals(address)).forEach(r -> r.resendAt(timeNs));
  }

  /**
   * Sends all waiting commands, in as few messages to each sequencer as their size allows.
   *
   * @param nowNs the time for timers, which never goes back
   * @param wallNs the time of day, in which matchers give their wake-up times
   */
  public void flush(long nowNs, long wallNs) {
    lastFlushNs = nowNs;
    links.step();
    for (PartitionRoute route : routes) {
      route.drain(nowNs, wallNs, commands -> add(route.address(), commands));
    }
    sendOutgoing();
  }

  private void add(String address, PartitionCommands commands) {
    outgoing.computeIfAbsent(address, a -> AppendRequest.newBuilder()).addBatches(commands);
    outgoingBytes += commands.getCommands().size();
    if (outgoingBytes >= MESSAGE_BYTES) {
      sendOutgoing();
    }
  }

  private void sendOutgoing() {
    outgoing.forEach((address, request) -> links.send(address, request.build()));
    outgoing.clear();
    outgoingBytes = 0;
  }

  PartitionRoute route(int partition) {
    return routes.get(partition);
  }

  void forget(StreamId id, CommandStream stream) {
    streams.remove(id, stream);
    interests.streams.remove(id);
  }
}

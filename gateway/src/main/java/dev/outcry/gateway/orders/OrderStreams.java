package dev.outcry.gateway.orders;

import com.google.protobuf.ByteString;
import dev.outcry.codec.OrderMessage;
import dev.outcry.gateway.access.Caller;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.delivery.LiveEvents;
import dev.outcry.gateway.delivery.ResponseStream;
import dev.outcry.gateway.money.Funds;
import dev.outcry.gateway.money.Gatherer;
import dev.outcry.gateway.routing.Router;
import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.log.StreamId;
import dev.outcry.v1.StreamOptions;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A gateway's order streams. It steps only those that have work to do. */
public final class OrderStreams {
  /** A larger request is rejected, on a stream or alone. */
  public static final int MAX_REQUEST_BYTES = 1024;

  final Router router;
  final LiveEvents live;
  final SymbolDirectory symbols;
  final Supplier<StreamId> newIds;
  final SubscriberIndex subscribers;
  final Gatherer gatherer;
  final BalancePusher balances;
  private final OrderMeters meters = new OrderMeters();
  private final Map<StreamId, OrderStreamSession> sessions = new LinkedHashMap<>();
  private final Set<OrderStreamSession> awake = new LinkedHashSet<>();
  private final Set<OrderStreamSession> congested = new LinkedHashSet<>();
  private boolean eventsArrived;

  public OrderStreams(
      Router router,
      LiveEvents live,
      SymbolDirectory symbols,
      Funds funds,
      Supplier<StreamId> newIds) {
    this.router = router;
    this.live = live;
    this.symbols = symbols;
    this.newIds = newIds;
    subscribers = new SubscriberIndex(live.interests);
    gatherer = funds.gatherer();
    balances = new BalancePusher(subscribers, funds.balances());
  }

  /**
   * Accepts a call.
   *
   * @param taken is called for each message that has been handled, for flow control
   */
  public OrderCall open(
      Caller caller, ResponseStream<ByteString> client, Consumer<OrderMessage> taken) {
    return new OrderCall(caller, client, taken);
  }

  public boolean isEmpty() {
    return sessions.isEmpty();
  }

  public void read(EventRecord record) {
    subscribers.offer(record);
    balances.read(record);
    eventsArrived = true;
  }

  public void tick(long nowNs) {
    List.copyOf(sessions.values()).forEach(session -> session.tick(nowNs));
  }

  /** Steps each session that has something to do. */
  public void step(long nowNs) {
    balances.step(nowNs);
    if (eventsArrived && !congested.isEmpty()) {
      // Congested sessions go first, and the order rotates so that none is starved.
      List<OrderStreamSession> waited = new ArrayList<>(congested);
      Collections.rotate(waited, -1);
      congested.clear();
      waited.forEach(OrderStreamSession::step);
    }
    eventsArrived = false;
    if (!awake.isEmpty()) {
      List<OrderStreamSession> due = List.copyOf(awake);
      awake.clear();
      due.forEach(OrderStreamSession::step);
    }
  }

  /** Returns whether balances are waiting for their turn to be read. */
  public boolean owesBalances() {
    return balances.isWaiting();
  }

  /** Ends every call, leaving each stream for another gateway to resume. */
  public void handOver(Status status) {
    List.copyOf(sessions.values()).forEach(session -> session.handOver(status));
  }

  void wake(OrderStreamSession session) {
    awake.add(session);
  }

  void wakeOnEvents(OrderStreamSession session) {
    congested.add(session);
  }

  void ended(StreamId id, OrderStreamSession session) {
    sessions.remove(id, session);
    congested.remove(session);
  }

  /** May be called on any thread. */
  public OrderMeters meters() {
    return meters;
  }

  /** A StreamOrders call. Its first message has the options that start its session. */
  public final class OrderCall implements ResponseStream.Listener {
    private final Caller caller;
    private final ResponseStream<ByteString> client;
    private final Consumer<OrderMessage> taken;
    private @Nullable OrderStreamSession session;
    private boolean ended;

    private OrderCall(
        Caller caller, ResponseStream<ByteString> client, Consumer<OrderMessage> taken) {
      this.caller = caller;
      this.client = client;
      this.taken = taken;
    }

    public void receive(OrderMessage message) {
      if (ended) {
        return;
      }
      if (message.requests().size() > OrderMessage.MAX_REQUESTS) {
        end(Status.RESOURCE_EXHAUSTED.withDescription("a message holds at most 4,096 requests"));
        return;
      }
      if (session == null) {
        try {
          session = begin(message.options());
        } catch (IllegalArgumentException e) {
          end(Status.INVALID_ARGUMENT.withDescription(e.getMessage()));
          return;
        } catch (StatusRuntimeException e) {
          end(e.getStatus());
          return;
        }
      }
      session.receive(message);
    }

    private OrderStreamSession begin(StreamOptions requested) {
      var options = OrderStreamOptions.of(caller, requested, newIds.get(), live.cursor(0));
      OrderStreamSession earlier = sessions.get(options.id());
      if (earlier != null) {
        earlier.handOver(
            Status.ABORTED.withDescription("the stream was resumed on another connection"));
      }
      StreamOptions visible = OrderStreamOptions.visibleTo(caller, requested);
      var begun =
          new OrderStreamSession(OrderStreams.this, options, visible, live.bounded(client), taken);
      sessions.put(options.id(), begun);
      return begun;
    }

    /** Answers what has been received, and then ends with this status. */
    public void finish(Status status) {
      if (session == null) {
        end(status);
      } else {
        session.finish(status);
      }
    }

    @Override
    public void drained() {
      if (session != null) {
        session.wake();
      }
    }

    @Override
    public void left() {
      end(Status.CANCELLED);
    }

    private void end(Status status) {
      ended = true;
      if (session == null) {
        client.end(status);
      } else {
        session.end(status);
      }
    }
  }
}

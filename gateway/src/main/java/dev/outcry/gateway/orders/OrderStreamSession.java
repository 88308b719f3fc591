package dev.outcry.gateway.orders;

import com.google.protobuf.ByteString;
import dev.outcry.codec.OrderMessage;
import dev.outcry.gateway.delivery.BoundedResponseStream;
import dev.outcry.gateway.delivery.EventSubscription;
import dev.outcry.gateway.routing.CommandStream;
import dev.outcry.gateway.routing.InFlightCommands;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Lease;
import dev.outcry.v1.Resend;
import dev.outcry.v1.StreamOptions;
import io.grpc.Status;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One connection of an order stream: it admits requests, and keeps heartbeats and the lease. */
final class OrderStreamSession implements CommandStream.Listener {
  private static final long HEARTBEAT_NS = TimeUnit.MILLISECONDS.toNanos(750);
  private static final int RENEWALS_PER_LEASE = 4;

  private final OrderStreams streams;
  private final OrderStreamOptions options;
  private final long connection;
  private final BoundedResponseStream<ByteString> output;
  private final Consumer<OrderMessage> taken;
  private final ResponseBatcher responses;
  private final CommandStream commands;
  private final RequestBatcher requestBatcher;
  private final Deque<OrderMessage> inbox = new ArrayDeque<>();
  private boolean refreshing;
  private int messagesBeforeRefresh;
  private @Nullable Status finishing;
  private boolean ended;
  private boolean sentHeartbeat;
  private long heartbeatAtNs;
  private long renewAtNs;

  /**
   * Opens the stream, or throws IllegalArgumentException.
   *
   * @param taken is called for each message that leaves the inbox, so that more may be read
   */
  OrderStreamSession(
      OrderStreams streams,
      OrderStreamOptions options,
      StreamOptions requested,
      BoundedResponseStream<ByteString> output,
      Consumer<OrderMessage> taken) {
    this.streams = streams;
    this.options = options;
    this.output = output;
    this.taken = taken;
    connection = streams.newIds.get().birthNs();
    responses = new ResponseBatcher(this, options, requested, streams, output);
    commands = streams.router.open(options.id(), this);
    requestBatcher =
        new RequestBatcher(options, connection, commands, streams.symbols.known(), responses);
    if (!awaitsCursorChecks()) {
      responses.flush();
    }
  }

  /**
   * A stream waits while its cursors are checked, so that a refused stream has no effect. After its
   * first heartbeat, only commands for the partitions that are still being checked wait.
   */
  private boolean awaitsCursorChecks() {
    return responses.subscription.isChecking() && !sentHeartbeat;
  }

  void receive(OrderMessage message) {
    inbox.add(message);
    wake();
  }

  void finish(Status status) {
    finishing = finishing == null ? status : finishing;
    wake();
  }

  /** Asks for a {@link #step}. */
  void wake() {
    streams.wake(this);
  }

  /** Takes as many messages from the inbox as it may, and sends the commands and responses. */
  void step() {
    if (ended || awaitsCursorChecks()) {
      return;
    }
    output.refresh();
    commands.sendWithheld();
    while (!inbox.isEmpty() && admits(inbox.element())) {
      OrderMessage message = inbox.remove();
      messagesBeforeRefresh = Math.max(0, messagesBeforeRefresh - 1);
      requestBatcher.take(message.requests());
      responses.flushIfLarge();
      taken.accept(message);
    }
    requestBatcher.flush();
    responses.flush();
    responses.subscription.resume();
    if (requestBatcher.awaitsRoom()) {
      streams.wakeOnEvents(this);
    }
    if (finishing != null
        && inbox.isEmpty()
        && commands.isSettled()
        && !responses.subscription.isBehind()) {
      if (finishing.isOk() && requestBatcher.lacksRequests()) {
        handOver(
            Status.UNAVAILABLE.withDescription(
                "a partition had stalled: resume the stream, and resend what is unanswered"));
      } else if (finishing.isOk()) {
        end(finishing);
      } else {
        // The client is refused but has not gone, so its lease stays while it resumes.
        handOver(finishing);
      }
    }
  }

  /** Returns whether to take a message now. A client that stops reading is held back. */
  private boolean admits(OrderMessage message) {
    if (refreshing || output.isFull()) {
      return false;
    }
    RequestBatcher.Admission admission = requestBatcher.admit(message.requests());
    if (admission == RequestBatcher.Admission.CONGESTED) {
      streams.wakeOnEvents(this);
      return false;
    }
    if (admission == RequestBatcher.Admission.UNKNOWN_SYMBOL && messagesBeforeRefresh == 0) {
      refreshSymbols();
      return false;
    }
    return true;
  }

  /** Reads the directory again, once for all of the messages that are now in the inbox. */
  @SuppressWarnings("FutureReturnValueIgnored") // A refresh that fails stops the gateway.
  private void refreshSymbols() {
    refreshing = true;
    int settled = inbox.size();
    streams
        .symbols
        .refresh()
        .thenRun(
            () -> {
              refreshing = false;
              messagesBeforeRefresh = settled;
              wake();
            });
  }

  /** Drops a stalled client, and sends heartbeats and lease renewals when they are due. */
  void tick(long nowNs) {
    if (output.isStalled(nowNs)) {
      end(BoundedResponseStream.TOO_SLOW);
      return;
    }
    if (!inbox.isEmpty() || requestBatcher.awaitsRoom()) {
      // No event comes to say that a partition has stalled.
      wake();
    }
    if (nowNs >= heartbeatAtNs) {
      // The stream's first message takes the place of the first heartbeat.
      sentHeartbeat = heartbeatAtNs != 0;
      if (sentHeartbeat && !output.isFull()) {
        responses.heartbeat();
      }
      heartbeatAtNs = nowNs + HEARTBEAT_NS;
      wake();
    }
    if (options.leaseMs() != 0 && nowNs >= renewAtNs) {
      renewAtNs = nowNs + TimeUnit.MILLISECONDS.toNanos(options.leaseMs()) / RENEWALS_PER_LEASE;
      sendLease(options.leaseMs());
    }
  }

  private void sendLease(int leaseMs) {
    Lease.Builder lease =
        Lease.newBuilder().setStream(options.id().toKey()).setConnection(connection);
    streams.router.sendToAll(Command.newBuilder().setLease(lease.setLeaseMs(leaseMs)));
  }

  @Override
  public void answered(Answer answer) {
    if (finishing != null) {
      wake();
    }
  }

  @Override
  public void needsMoney(InFlightCommands inFlight, Answer answer) {
    int attempt = inFlight.pauseAt(answer.getNextNumber());
    if (attempt > 0) {
      streams.gatherer.gather(
          inFlight.partition(),
          answer.getNeedsList(),
          attempt,
          !responses.followsOneAccount(),
          inFlight::resume);
    }
  }

  @Override
  public void missing(String symbol, long fromNumber) {
    if (requestBatcher.cannotResendFrom(symbol, fromNumber)) {
      end(EventSubscription.OTHER_HISTORY);
      return;
    }
    responses.add(Resend.newBuilder().setSymbol(symbol).setFromNumber(fromNumber).build());
    wake();
  }

  @Override
  public boolean mustWait(int partition) {
    return responses.subscription.isChecking(partition);
  }

  @Override
  public boolean queues() {
    return true;
  }

  @Override
  public void forgotten() {
    end(
        Status.FAILED_PRECONDITION.withDescription(
            "the exchange has forgotten this stream: open a new one"));
  }

  /** Ends the call and its lease, which cancels the orders placed with cancel-on-disconnect. */
  void end(Status status) {
    if (!ended && options.leaseMs() != 0) {
      sendLease(0);
    }
    handOver(status);
  }

  /** Ends the call but keeps the lease, so that the client has time to resume. */
  void handOver(Status status) {
    if (ended) {
      return;
    }
    ended = true;
    if (!awaitsCursorChecks()) {
      responses.flush();
    }
    responses.close();
    commands.close();
    inbox.clear();
    streams.ended(options.id(), this);
    output.end(status);
  }
}

package dev.outcry.gateway.orders;

import com.google.protobuf.ByteString;
import dev.outcry.codec.EncodedRequest;
import dev.outcry.codec.OrderMessage;
import dev.outcry.gateway.delivery.BoundedResponseStream;
import dev.outcry.gateway.delivery.EventSubscription;
import dev.outcry.gateway.routing.CommandStream;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Lease;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Resend;
import dev.outcry.v1.StreamOptions;
import io.grpc.Status;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One connection of an order stream, from its options to its end. */
final class OrderStreamSession implements CommandStream.Listener {
  private static final long HEARTBEAT_NS = TimeUnit.MILLISECONDS.toNanos(750);
  private static final int RENEWALS_A_LEASE = 4;

  private final OrderStreams streams;
  private final OrderStreamOptions terms;
  private final long connection;
  private final BoundedResponseStream<ByteString> backlog;
  private final Consumer<OrderMessage> taken;
  private final ReportFeed feed;
  private final CommandStream sender;
  private final RequestBatcher intake;
  private final Deque<OrderMessage> inbox = new ArrayDeque<>();
  private boolean refreshing;
  private int refreshed;
  private @Nullable Status finishing;
  private boolean ended;
  private boolean hasBeaten;
  private long heartbeatAtNs;
  private long renewAtNs;

  /**
   * Opens the stream, or throws IllegalArgumentException.
   *
   * @param taken hears of each message that leaves the inbox, so that more may be read
   */
  OrderStreamSession(
      OrderStreams streams,
      OrderStreamOptions terms,
      StreamOptions options,
      BoundedResponseStream<ByteString> backlog,
      Consumer<OrderMessage> taken) {
    this.streams = streams;
    this.terms = terms;
    this.backlog = backlog;
    this.taken = taken;
    connection = streams.newIds.get().birthNs();
    feed = new ReportFeed(this, terms, options, streams, backlog);
    sender = streams.router.open(terms.id(), this);
    intake =
        new RequestBatcher(
            terms, connection, sender, streams.symbols.known(), feed.responses, this::vet);
    feed.responses.greet(terms.publicId());
    if (!isHeld()) {
      feed.responses.flush();
    }
  }

  /**
   * A stream does nothing while its cursors are checked, so that one that is refused has had no
   * effect. From its first heartbeat on, only the partitions that have yet to answer are held up.
   */
  private boolean isHeld() {
    return feed.following.isChecking() && !hasBeaten;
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

  /** Takes what it can from the inbox, and sends what has gathered. */
  void step() {
    if (ended || isHeld()) {
      return;
    }
    backlog.refresh();
    sender.sendWithheld();
    while (!inbox.isEmpty() && admits(inbox.element())) {
      OrderMessage message = inbox.remove();
      refreshed = Math.max(0, refreshed - 1);
      intake.take(message.requests());
      feed.responses.flushIfLarge();
      taken.accept(message);
    }
    intake.seal();
    feed.flush();
    if (finishing != null
        && inbox.isEmpty()
        && sender.unansweredBytes() == 0
        && !feed.following.isBehind()) {
      if (finishing.isOk()) {
        end(finishing);
      } else {
        // The client was only too fast, so its orders stay while it resumes.
        handOver(finishing);
      }
    }
  }

  /** A client that does not read its answers is not read either. */
  private boolean admits(OrderMessage message) {
    if (refreshing || backlog.isFull()) {
      return false;
    }
    RequestBatcher.Admission admission = intake.admit(message.requests());
    if (admission == RequestBatcher.Admission.CONGESTED) {
      streams.wakeOnEvents(this);
      return false;
    }
    if (admission == RequestBatcher.Admission.UNKNOWN_SYMBOL && refreshed == 0) {
      refreshSymbols();
      return false;
    }
    return true;
  }

  /** One reading of the directory settles every message that came before it. */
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
              refreshed = settled;
              wake();
            });
  }

  private RejectReason vet(EncodedRequest request) {
    if (request.bytes() > OrderStreams.MAX_REQUEST_BYTES) {
      return RejectReason.REJECT_REASON_INVALID_REQUEST;
    }
    if (!terms.caller().maySend(request.account(), request.setsPhase())) {
      return RejectReason.REJECT_REASON_NOT_PERMITTED;
    }
    return feed.follow(request.account())
        ? RejectReason.REJECT_REASON_UNSPECIFIED
        : RejectReason.REJECT_REASON_TOO_MANY_ACCOUNTS;
  }

  /** Does what is due by the clock. */
  void tick(long nowNs) {
    if (backlog.isStalled(nowNs)) {
      end(BoundedResponseStream.TOO_SLOW);
      return;
    }
    if (nowNs >= heartbeatAtNs) {
      // The greeting stands for the first.
      hasBeaten = heartbeatAtNs != 0;
      if (hasBeaten && !backlog.isFull()) {
        feed.responses.heartbeat();
      }
      heartbeatAtNs = nowNs + HEARTBEAT_NS;
      wake();
    }
    if (terms.leaseMs() != 0 && nowNs >= renewAtNs) {
      renewAtNs = nowNs + TimeUnit.MILLISECONDS.toNanos(terms.leaseMs()) / RENEWALS_A_LEASE;
      sendLease(terms.leaseMs());
    }
  }

  private void sendLease(int leaseMs) {
    Lease.Builder lease =
        Lease.newBuilder().setStream(terms.id().toKey()).setConnection(connection);
    streams.router.sendToAll(Command.newBuilder().setLease(lease.setLeaseMs(leaseMs)));
  }

  @Override
  public void answered(Answer answer) {
    if (finishing != null) {
      wake();
    }
  }

  @Override
  public void missing(String symbol, long fromNumber) {
    if (intake.keepsStartingAfter(symbol, fromNumber)) {
      end(EventSubscription.OTHER_HISTORY);
      return;
    }
    feed.responses.add(Resend.newBuilder().setSymbol(symbol).setFromNumber(fromNumber).build());
    wake();
  }

  @Override
  public boolean mustWait(int partition) {
    return feed.following.isChecking(partition);
  }

  @Override
  public void forgotten() {
    end(
        Status.FAILED_PRECONDITION.withDescription(
            "the exchange has forgotten this stream: open a new one"));
  }

  /** Ends the call, and with it the orders that were to be cancelled on disconnect. */
  void end(Status status) {
    if (!ended && terms.leaseMs() != 0) {
      sendLease(0);
    }
    handOver(status);
  }

  /** Ends the call but not the lease, which the client has time to resume. */
  void handOver(Status status) {
    if (ended) {
      return;
    }
    ended = true;
    if (!isHeld()) {
      feed.responses.flush();
    }
    feed.close();
    sender.close();
    inbox.clear();
    streams.ended(terms.id(), this);
    backlog.end(status);
  }
}

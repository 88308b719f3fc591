package dev.outcry.gateway.orders;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.protobuf.ByteString;
import dev.outcry.codec.EventSlicer.Reply;
import dev.outcry.codec.EventSlicer.Reports;
import dev.outcry.gateway.delivery.BoundedResponseStream;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.delivery.EventSubscription;
import dev.outcry.log.StreamId;
import dev.outcry.v1.AccountBalances;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Resend;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersResponse;
import dev.outcry.wire.Names;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Batches one order stream's responses: its accounts' reports and its own outcomes. A message ends
 * only between event records, so its cursors cover exactly what the client has been given.
 */
final class ResponseBatcher implements EventSubscription.Reader {
  /** Even with the record that takes it past this many items, a message is well under 4 MiB. */
  private static final int MESSAGE_ITEMS = 4096;

  private static final int MESSAGE_BALANCE_BYTES = 256 << 10;

  final boolean wantsBalances;
  final EventSubscription subscription;
  private final OrderStreamSession session;
  private final StreamId id;
  private final OrderStreams streams;
  private final BoundedResponseStream<ByteString> output;

  private final boolean allAccounts;
  private final Set<String> accounts = new HashSet<>();
  private final StreamOrdersResponse.Builder next = StreamOrdersResponse.newBuilder();
  private final List<ByteString> encoded = new ArrayList<>();
  private final BitSet movedPartitions = new BitSet();

  /** Only an account's latest balances wait for a client that reads slowly. */
  private final Map<String, AccountBalances> unsentBalances = new LinkedHashMap<>();

  private int items;
  private boolean offered;
  private boolean takesRecord;

  /** Throws IllegalArgumentException for a cursor that no gateway gave out. */
  ResponseBatcher(
      OrderStreamSession session,
      OrderStreamOptions options,
      StreamOptions requested,
      OrderStreams streams,
      BoundedResponseStream<ByteString> output) {
    this.session = session;
    id = options.id();
    this.streams = streams;
    this.output = output;
    subscription = new EventSubscription(streams.live, output, this);
    allAccounts = requested.getAllAccounts();
    wantsBalances = requested.getBalances();
    List<Cursor> cursors = requested.getCursorsList();
    checkArgument(
        cursors.stream().allMatch(subscription::isPlausible),
        "a cursor does not belong to this exchange");
    // Only the last cursor of a partition counts, so one call cannot cause many checks.
    Map<Integer, Cursor> latest = new TreeMap<>();
    cursors.forEach(cursor -> latest.put(cursor.getPartition(), cursor));
    latest.values().forEach(subscription::startFrom);
    // If no cursor names a timeline, the stream's id is the only evidence of its history.
    if (cursors.stream().allMatch(cursor -> cursor.getTimeline() == 0)) {
      subscription.check(options.openedAt());
    }
    streams.subscribers.join(id, this, allAccounts);
    requested.getAccountsList().forEach(this::follow);
    if (wantsBalances && allAccounts) {
      requested.getAccountsList().forEach(streams.balances::refresh);
    }
    next.setStreamId(options.publicId());
    heartbeat();
  }

  /** Makes the next message carry every cursor. */
  void heartbeat() {
    movedPartitions.set(0, streams.live.partitions());
  }

  /** Follows an account, and returns false if the stream already follows as many as it may. */
  boolean follow(String account) {
    if (allAccounts || accounts.contains(account) || !Names.isAccount(account)) {
      return true;
    }
    if (accounts.size() == OrderStreamOptions.MAX_ACCOUNTS) {
      return false;
    }
    accounts.add(account);
    streams.subscribers.follow(account, this);
    if (wantsBalances) {
      streams.balances.refresh(account);
    }
    return true;
  }

  boolean followsOneAccount() {
    return accounts.size() == 1;
  }

  void offer(EventRecord record, Reports reports) {
    if (takes(record)) {
      add(record.partition(), reports);
    }
  }

  void offer(EventRecord record, Reply reply) {
    if (reply.count() > 0 && takes(record)) {
      add(record.partition(), reply);
    }
  }

  private boolean takes(EventRecord record) {
    if (!offered) {
      offered = true;
      takesRecord = subscription.takes(record);
      streams.subscribers.touched(this);
      session.wake();
    }
    return takesRecord;
  }

  /** Called once all parts of the current record have been offered. */
  void endOfRecord() {
    offered = false;
    flushIfLarge();
  }

  void flushIfLarge() {
    if (items >= MESSAGE_ITEMS) {
      flush();
    }
  }

  void flush() {
    if (!unsentBalances.isEmpty() && !output.isFull()) {
      takeBalances();
    }
    if (items == 0 && movedPartitions.isEmpty()) {
      return;
    }
    for (int p = movedPartitions.nextSetBit(0); p >= 0; p = movedPartitions.nextSetBit(p + 1)) {
      next.addCursors(subscription.cursor(p));
    }
    // Protobuf reads encoded messages that are joined end to end as one message.
    encoded.add(next.build().toByteString());
    ByteString message = ByteString.copyFrom(encoded);
    output.send(message, message.size());
    encoded.clear();
    next.clear();
    movedPartitions.clear();
    items = 0;
  }

  private void takeBalances() {
    Iterator<AccountBalances> unsent = unsentBalances.values().iterator();
    for (int bytes = 0; bytes < MESSAGE_BALANCE_BYTES && unsent.hasNext(); items++) {
      AccountBalances balances = unsent.next();
      unsent.remove();
      next.addBalances(balances);
      bytes += balances.getSerializedSize();
    }
    if (unsent.hasNext()) {
      session.wake();
    }
  }

  void add(AccountBalances balances) {
    unsentBalances.put(balances.getAccount(), balances);
    session.wake();
  }

  void add(Outcome outcome) {
    next.addOutcomes(outcome);
    streams.meters().answered(outcome.getRejectReason());
    items++;
  }

  void add(Resend resend) {
    next.addResends(resend);
    items++;
  }

  private void add(int partition, Reports reports) {
    encoded.add(reports.encoded());
    movedPartitions.set(partition);
    items += reports.count();
    streams.meters().reported(reports.count());
  }

  private void add(int partition, Reply reply) {
    encoded.add(reply.outcomes());
    movedPartitions.set(partition);
    items += reply.count();
    streams.meters().answered(reply.count());
    reply.rejections().forEach(streams.meters()::rejected);
  }

  @Override
  public void catchUp(EventRecord record) {
    for (Reports reports : record.reports()) {
      if (allAccounts || accounts.contains(reports.account())) {
        add(record.partition(), reports);
      }
    }
    for (Reply reply : record.replies()) {
      if (StreamId.of(reply.answer().getStream()).equals(id)) {
        add(record.partition(), reply);
      }
    }
    flushIfLarge();
  }

  @Override
  public void progressed() {
    session.wake();
  }

  @Override
  public void lost(Status status) {
    if (status.getCode() == Status.Code.UNAVAILABLE) {
      session.handOver(status);
    } else {
      session.end(status);
    }
  }

  void close() {
    subscription.close();
    streams.subscribers.leave(id, this, accounts);
  }
}

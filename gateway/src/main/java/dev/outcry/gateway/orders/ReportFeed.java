package dev.outcry.gateway.orders;

import com.google.protobuf.ByteString;
import dev.outcry.codec.EventSlicer.Reply;
import dev.outcry.codec.EventSlicer.Reports;
import dev.outcry.gateway.delivery.BoundedResponseStream;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.delivery.EventSubscription;
import dev.outcry.log.StreamId;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.StreamOptions;
import dev.outcry.wire.Names;
import io.grpc.Status;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The outward half of an order stream: its accounts' reports and its own outcomes, once each. */
final class ReportFeed implements EventSubscription.Reader {
  final EventSubscription following;
  final ResponseBatcher responses;
  private final OrderStreamSession session;
  private final StreamId id;
  private final SubscriberIndex audience;
  private final BoundedResponseStream<ByteString> backlog;

  private final boolean allAccounts;
  private final Set<String> accounts = new HashSet<>();
  private boolean offered;
  private boolean taken;

  /** Throws IllegalArgumentException for a cursor that no gateway gave out. */
  ReportFeed(
      OrderStreamSession session,
      OrderStreamOptions terms,
      StreamOptions options,
      OrderStreams streams,
      BoundedResponseStream<ByteString> backlog) {
    this.session = session;
    id = terms.id();
    audience = streams.audience;
    this.backlog = backlog;
    following = new EventSubscription(streams.live, this);
    responses =
        new ResponseBatcher(backlog, following, streams.live.partitions(), streams.meters());
    allAccounts = options.getAllAccounts();
    List<Cursor> cursors = options.getCursorsList();
    if (!cursors.stream().allMatch(following::isPlausible)) {
      throw new IllegalArgumentException("a cursor does not belong to this exchange");
    }
    // The last of each partition counts, so that one call cannot ask for many checks.
    Map<Integer, Cursor> latest = new TreeMap<>();
    cursors.forEach(cursor -> latest.put(cursor.getPartition(), cursor));
    latest.values().forEach(following::startFrom);
    // Cursors that name a timeline are the better test: they say what the client has really seen.
    if (cursors.stream().allMatch(cursor -> cursor.getTimeline() == 0)) {
      following.check(terms.birthplace());
    }
    audience.join(id, this, allAccounts);
    options.getAccountsList().forEach(this::follow);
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
    audience.follow(account, this);
    return true;
  }

  void offer(EventRecord record, Reports reports) {
    if (takes(record)) {
      responses.add(record.partition(), reports);
    }
  }

  void offer(EventRecord record, Reply reply) {
    if (reply.count() > 0 && takes(record)) {
      responses.add(record.partition(), reply);
    }
  }

  private boolean takes(EventRecord record) {
    if (!offered) {
      offered = true;
      taken = following.takes(record);
      audience.touched(this);
      session.wake();
    }
    return taken;
  }

  /** The record that was being offered has been offered in full. */
  void endOfRecord() {
    offered = false;
    responses.flushIfLarge();
  }

  /** Sends what has gathered, and reads on if it is behind. */
  void flush() {
    responses.flush();
    following.resume();
  }

  @Override
  public boolean isFull() {
    return backlog.isFull();
  }

  @Override
  public void catchUp(EventRecord record) {
    for (Reports reports : record.reports()) {
      if (allAccounts || accounts.contains(reports.account())) {
        responses.add(record.partition(), reports);
      }
    }
    for (Reply reply : record.replies()) {
      if (StreamId.of(reply.answer().getStream()).equals(id)) {
        responses.add(record.partition(), reply);
      }
    }
    responses.flushIfLarge();
  }

  @Override
  public void caughtUpSome() {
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
    following.close();
    audience.leave(id, this, accounts);
  }
}

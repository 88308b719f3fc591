package dev.outcry.gateway.orders;

import com.google.protobuf.ByteString;
import dev.outcry.codec.EventSlicer.Reply;
import dev.outcry.codec.EventSlicer.Reports;
import dev.outcry.gateway.delivery.BoundedResponseStream;
import dev.outcry.gateway.delivery.EventSubscription;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Resend;
import dev.outcry.v1.StreamOrdersResponse;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Gathers what goes to one order stream into few messages. A message ends only between event
 * records, so its cursors cover exactly what the client has been given.
 */
final class ResponseBatcher {
  /** With the one record that may take it past this, a message stays well under 4 MiB. */
  private static final int MESSAGE_ITEMS = 4096;

  private final BoundedResponseStream<ByteString> backlog;
  private final EventSubscription following;
  private final int partitions;
  private final OrderMeters meters;
  private final List<ByteString> encoded = new ArrayList<>();
  private final BitSet moved = new BitSet();
  private final StreamOrdersResponse.Builder next = StreamOrdersResponse.newBuilder();
  private int items;

  ResponseBatcher(
      BoundedResponseStream<ByteString> backlog,
      EventSubscription following,
      int partitions,
      OrderMeters meters) {
    this.meters = meters;
    this.backlog = backlog;
    this.following = following;
    this.partitions = partitions;
  }

  /** Makes the next message the stream's first. */
  void greet(ByteString streamId) {
    next.setStreamId(streamId);
    heartbeat();
  }

  /** Makes the next message carry every cursor. */
  void heartbeat() {
    moved.set(0, partitions);
  }

  void add(int partition, Reports reports) {
    encoded.add(reports.encoded());
    moved.set(partition);
    items += reports.count();
    meters.reported(reports.count());
  }

  void add(int partition, Reply reply) {
    encoded.add(reply.outcomes());
    moved.set(partition);
    items += reply.count();
    meters.answered(reply.count());
    reply.rejections().forEach(meters::rejected);
  }

  void add(Outcome outcome) {
    next.addOutcomes(outcome);
    meters.answered(outcome.getRejectReason());
    items++;
  }

  void add(Resend resend) {
    next.addResends(resend);
    items++;
  }

  void flushIfLarge() {
    if (items >= MESSAGE_ITEMS) {
      flush();
    }
  }

  void flush() {
    if (items == 0 && moved.isEmpty()) {
      return;
    }
    for (int p = moved.nextSetBit(0); p >= 0; p = moved.nextSetBit(p + 1)) {
      next.addCursors(following.cursor(p));
    }
    // Encoded messages, joined, are one message with all their fields.
    encoded.add(next.build().toByteString());
    ByteString message = ByteString.copyFrom(encoded);
    backlog.send(message, message.size());
    encoded.clear();
    next.clear();
    moved.clear();
    items = 0;
  }
}

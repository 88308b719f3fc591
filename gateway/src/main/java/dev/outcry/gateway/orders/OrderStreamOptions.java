package dev.outcry.gateway.orders;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.protobuf.ByteString;
import dev.outcry.gateway.access.Caller;
import dev.outcry.log.StreamId;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.StreamOptions;
import dev.outcry.wire.Names;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.concurrent.TimeUnit;

/**
 * A stream's validated options.
 *
 * @param publicId the id that the client sees: the birth time and the nonce and then, if the log
 *     has timelines, partition 0's next event and timeline when the stream was opened
 * @param leaseMs the cancel-on-disconnect timeout, or 0 for none
 */
record OrderStreamOptions(
    Caller caller, StreamId id, ByteString publicId, boolean resumable, int leaseMs) {
  static final int MAX_ACCOUNTS = 10_000;
  private static final int SHORT_ID_BYTES = 2 * Long.BYTES;
  private static final int LONG_ID_BYTES = 4 * Long.BYTES;

  /** How far ahead of ours another gateway's clock may be. */
  private static final long CLOCK_SKEW_NS = TimeUnit.SECONDS.toNanos(60);

  /**
   * Throws IllegalArgumentException for a bad option, and PERMISSION_DENIED if a new stream names
   * an account that the caller may not use.
   *
   * @param issued the id to use if the stream is new
   * @param now the gateway's position in partition 0
   */
  static OrderStreamOptions of(Caller caller, StreamOptions options, StreamId issued, Cursor now) {
    int leaseMs = options.getCancelOnDisconnectMs();
    checkArgument(
        leaseMs == 0 || (leaseMs >= 2000 && leaseMs <= 60_000),
        "cancel_on_disconnect_ms must be 0, or from 2,000 to 60,000");
    checkArgument(
        options.getAccountsCount() <= MAX_ACCOUNTS, "a stream follows at most 10,000 accounts");
    checkArgument(
        options.getAccountsList().stream().allMatch(Names::isAccount), Names.ACCOUNT_RULE);
    StreamId fresh = new StreamId(issued.birthNs(), issued.nonce(), caller.keyId());
    if (options.getStreamId().isEmpty()) {
      options.getAccountsList().forEach(caller::requireAccount);
      return new OrderStreamOptions(
          caller, fresh, encode(fresh, now), options.getResumable(), leaseMs);
    }
    ByteBuffer bytes = options.getStreamId().asReadOnlyByteBuffer();
    checkArgument(
        bytes.remaining() == SHORT_ID_BYTES || bytes.remaining() == LONG_ID_BYTES,
        "stream_id is not one that a gateway gave out");
    StreamId given = new StreamId(bytes.getLong(), bytes.getLong(), fresh.owner());
    checkArgument(
        given.birthNs() <= fresh.birthNs() + CLOCK_SKEW_NS,
        "stream_id is not one that a gateway gave out");
    return new OrderStreamOptions(caller, given, options.getStreamId(), true, leaseMs);
  }

  /** Uses the short form unless the log has timelines: first-release gateways read only that. */
  private static ByteString encode(StreamId id, Cursor now) {
    ByteBuffer bytes = ByteBuffer.allocate(LONG_ID_BYTES).putLong(id.birthNs()).putLong(id.nonce());
    if (now.getTimeline() != 0) {
      bytes.putLong(now.getNextEvent()).putLong(now.getTimeline());
    }
    return ByteString.copyFrom(bytes.flip());
  }

  /** Returns partition 0's position when the stream was opened, or its start if unknown. */
  Cursor openedAt() {
    ByteBuffer rest = publicId.substring(SHORT_ID_BYTES).asReadOnlyByteBuffer();
    return rest.hasRemaining()
        ? Cursor.newBuilder().setNextEvent(rest.getLong()).setTimeline(rest.getLong()).build()
        : Cursor.getDefaultInstance();
  }

  /**
   * Limits the options to the accounts that a trader may see. Others are dropped and not refused,
   * because a resuming stream names every account that it has ever sent a request for.
   */
  static StreamOptions visibleTo(Caller caller, StreamOptions options) {
    if (caller.isOperator()) {
      return options;
    }
    Collection<String> visible =
        options.getAllAccounts()
            ? caller.accounts()
            : options.getAccountsList().stream().filter(caller.accounts()::contains).toList();
    return options.toBuilder()
        .setAllAccounts(false)
        .clearAccounts()
        .addAllAccounts(visible)
        .build();
  }
}

package dev.outcry.matcher.partition;

import com.google.common.hash.Hashing;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.outcry.log.v1.Call;
import dev.outcry.log.v1.Need;
import dev.outcry.log.v1.RememberedCall;
import dev.outcry.log.v1.Result;
import dev.outcry.matcher.market.RequestExecutor;
import dev.outcry.matcher.snapshot.FrozenState;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.SubmitRequest;
import dev.outcry.v1.SubmitResponse;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;

/**
 * Runs unary requests, at most once for each idempotency key.
 *
 * <p>A client that retries a call gets a new command number, so only its key shows that it is a
 * retry. For an hour, the same key with the same API key, symbol and account gets the first
 * response, or a rejection if the request differs. When the table is full, new keys are rejected,
 * since dropping an old one could let its request run twice.
 */
final class UnaryCallExecutor {
  static final int MAX_KEYS = 100_000;
  static final int MAX_KEYS_PER_OWNER = 10_000;
  private static final long MAX_TOTAL_BYTES = 16L << 20;
  private static final int MAX_KEY_BYTES = 64;
  private static final int MAX_REQUEST_BYTES = 1_024;
  private static final long KEEP_NS = TimeUnit.HOURS.toNanos(1);

  /** The map's overhead for one key, beyond the encoded call. */
  private static final int ENTRY_BYTES = 112;

  private final RequestExecutor requestExecutor;
  private final Map<UUID, byte[]> oldestFirst = new LinkedHashMap<>();
  private final Map<String, Integer> keysByOwner = new HashMap<>();
  private long totalBytes;
  private long noneExpiresBeforeNs = Long.MIN_VALUE;

  UnaryCallExecutor(RequestExecutor requestExecutor) {
    this.requestExecutor = requestExecutor;
  }

  /** Returns the call's response, or the money that must be gathered first. */
  Result run(String symbol, Call given, long nowNs) {
    SubmitRequest submit = given.getSubmit();
    if (submit.getRequest().getSerializedSize() > MAX_REQUEST_BYTES
        || submit.getIdempotencyKeyBytes().size() > MAX_KEY_BYTES) {
      return rejection(RejectReason.REJECT_REASON_INVALID_REQUEST);
    }
    forgetSpent(symbol, given);
    if (submit.getIdempotencyKey().isEmpty()) {
      return call(symbol, submit.getRequest());
    }
    Call call = canonical(symbol, given);
    byte[] known = oldestFirst.get(scopeOf(call));
    if (known != null) {
      RememberedCall first = decode(known);
      return first.getCall().equals(call)
          ? result(first.getResponse())
          : rejection(RejectReason.REJECT_REASON_IDEMPOTENCY_KEY_REUSED);
    }
    if (isFull(call.getOwner())) {
      return rejection(RejectReason.REJECT_REASON_TOO_MANY_IDEMPOTENCY_KEYS);
    }
    Result result = call(symbol, submit.getRequest());
    if (result.hasSubmit()) {
      remember(
          RememberedCall.newBuilder()
              .setCall(call)
              .setResponse(result.getSubmit())
              .setExpireAtNs(nowNs + KEEP_NS)
              .build());
    }
    return result;
  }

  private Result call(String symbol, Request request) {
    SubmitResponse response = requestExecutor.call(symbol, request);
    Need need = requestExecutor.need();
    return need == null ? result(response) : Result.newBuilder().setNeed(need).build();
  }

  private void forgetSpent(String symbol, Call call) {
    for (String key : call.getSubmit().getSpentKeysList()) {
      if (!key.equals(call.getSubmit().getIdempotencyKey())) {
        SubmitRequest.Builder earlier = call.getSubmit().toBuilder().setIdempotencyKey(key);
        Call named = canonical(symbol, call.toBuilder().setSubmit(earlier).build());
        byte[] encoded = oldestFirst.remove(scopeOf(named));
        if (encoded != null) {
          release(call.getOwner(), encoded);
        }
      }
    }
  }

  private void release(String owner, byte[] encoded) {
    totalBytes -= encoded.length + ENTRY_BYTES;
    keysByOwner.computeIfPresent(owner, (name, keys) -> keys == 1 ? null : keys - 1);
  }

  /** Leaves out what may differ between two tries of one request. */
  private static Call canonical(String symbol, Call call) {
    SubmitRequest submit = call.getSubmit();
    return Call.newBuilder()
        .setOwner(call.getOwner())
        .setSubmit(
            SubmitRequest.newBuilder()
                .setIdempotencyKey(submit.getIdempotencyKey())
                .setRequest(
                    submit.getRequest().toBuilder().setSymbol(symbol).clearTag().clearNumber()))
        .build();
  }

  private boolean isFull(String owner) {
    return oldestFirst.size() >= MAX_KEYS
        || totalBytes >= MAX_TOTAL_BYTES
        || (!owner.isEmpty() && keysByOwner.getOrDefault(owner, 0) >= MAX_KEYS_PER_OWNER);
  }

  /** Returns the table's key for a call: a digest, which is smaller than the names it covers. */
  private UUID scopeOf(Call call) {
    Request request = call.getSubmit().getRequest();
    Request.Builder names =
        Request.newBuilder().setSymbol(request.getSymbol()).setAccount(request.getAccount());
    Call scope = call.toBuilder().setSubmit(call.getSubmit().toBuilder().setRequest(names)).build();
    ByteBuffer digest = ByteBuffer.wrap(Hashing.sha256().hashBytes(scope.toByteArray()).asBytes());
    return new UUID(digest.getLong(), digest.getLong());
  }

  private void remember(RememberedCall call) {
    byte[] encoded = call.toByteArray();
    oldestFirst.put(scopeOf(call.getCall()), encoded);
    keysByOwner.merge(call.getCall().getOwner(), 1, Integer::sum);
    totalBytes += encoded.length + ENTRY_BYTES;
  }

  void expire(long nowNs) {
    if (nowNs < noneExpiresBeforeNs) {
      return;
    }
    Iterator<byte[]> entries = oldestFirst.values().iterator();
    while (entries.hasNext()) {
      byte[] encoded = entries.next();
      RememberedCall oldest = decode(encoded);
      noneExpiresBeforeNs = oldest.getExpireAtNs();
      if (noneExpiresBeforeNs > nowNs) {
        return;
      }
      release(oldest.getCall().getOwner(), encoded);
      entries.remove();
    }
  }

  private static RememberedCall decode(byte[] encoded) {
    try {
      return RememberedCall.parseFrom(encoded);
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("a remembered call cannot be read back", e);
    }
  }

  int size() {
    return oldestFirst.size();
  }

  FrozenState freeze() {
    return FrozenState.copyOf(oldestFirst.values(), UnaryCallExecutor::decode);
  }

  void restore(SnapshotReader in) {
    in.list(RememberedCall.parser(), this::remember);
  }

  private static Result rejection(RejectReason reason) {
    return result(SubmitResponse.newBuilder().setRejectReason(reason).build());
  }

  private static Result result(SubmitResponse response) {
    return Result.newBuilder().setSubmit(response).build();
  }
}

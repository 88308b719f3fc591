package dev.outcry.matcher.partition;

import com.google.protobuf.ByteString;
import dev.outcry.log.v1.RememberedAction;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.matcher.snapshot.SnapshotWriter;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The actions on whole accounts and instruments that ran with an idempotency key in the last hour.
 * Unlike {@link Calls}, it drops the oldest at its bound: a cancel-all or a suspension must never
 * be refused for lack of room.
 */
final class RememberedActions {
  static final int MAX_ACTIONS = 50_000;
  private static final int MAX_DIGEST_BYTES = 32;
  private static final long KEEP_NS = TimeUnit.HOURS.toNanos(1);

  private final Map<ByteString, RememberedAction> oldestFirst = new LinkedHashMap<>();

  @Nullable RememberedAction find(ByteString digest) {
    return oldestFirst.get(digest);
  }

  void remember(ByteString digest, long cancelled, long nowNs) {
    if (digest.size() <= MAX_DIGEST_BYTES) {
      add(
          RememberedAction.newBuilder()
              .setDigest(digest)
              .setCancelled(cancelled)
              .setExpireAtNs(nowNs + KEEP_NS)
              .build());
      expire(nowNs);
    }
  }

  private void add(RememberedAction action) {
    oldestFirst.put(action.getDigest(), action);
  }

  void expire(long nowNs) {
    if (oldestFirst.isEmpty()) {
      return;
    }
    Iterator<RememberedAction> actions = oldestFirst.values().iterator();
    while (actions.hasNext()
        && (actions.next().getExpireAtNs() <= nowNs || oldestFirst.size() > MAX_ACTIONS)) {
      actions.remove();
    }
  }

  int size() {
    return oldestFirst.size();
  }

  void save(SnapshotWriter out) {
    out.number(oldestFirst.size());
    oldestFirst.values().forEach(out::message);
  }

  void restore(SnapshotReader in) {
    in.list(() -> add(in.message(RememberedAction.parser())));
  }
}

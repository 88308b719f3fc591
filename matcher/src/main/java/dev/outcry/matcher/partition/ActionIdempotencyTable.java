package dev.outcry.matcher.partition;

import dev.outcry.log.v1.ActionKey;
import dev.outcry.log.v1.RememberedAction;
import dev.outcry.matcher.snapshot.FrozenState;
import dev.outcry.matcher.snapshot.SnapshotReader;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The account-wide and instrument-wide actions that ran with an idempotency key in the last hour.
 * Unlike {@link UnaryCallExecutor}, it drops the oldest when full, because a cancel-all or a
 * suspension must never be refused. Each API key has its own limit, and drops only its own.
 */
final class ActionIdempotencyTable {
  static final int MAX_ACTIONS = 100_000;
  static final int MAX_ACTIONS_PER_OWNER = 10_000;
  private static final int MAX_KEY_BYTES = 128;
  private static final long KEEP_NS = TimeUnit.HOURS.toNanos(1);

  private final Map<ActionKey, RememberedAction> oldestFirst = new LinkedHashMap<>();
  private final Map<String, Queue<ActionKey>> keysByOwner = new HashMap<>();

  @Nullable RememberedAction find(ActionKey key) {
    return oldestFirst.get(key);
  }

  void remember(ActionKey key, long cancelled, long nowNs) {
    if (key.getSerializedSize() <= MAX_KEY_BYTES) {
      add(
          RememberedAction.newBuilder()
              .setKey(key)
              .setCancelled(cancelled)
              .setExpireAtNs(nowNs + KEEP_NS)
              .build());
      expire(nowNs);
    }
  }

  private void add(RememberedAction action) {
    String owner = action.getKey().getOwner();
    Queue<ActionKey> keys = keysByOwner.computeIfAbsent(owner, name -> new ArrayDeque<>());
    keys.add(action.getKey());
    oldestFirst.put(action.getKey(), action);
    // Without API keys, all callers are one owner, which may use the whole table.
    if (!owner.isEmpty() && keys.size() > MAX_ACTIONS_PER_OWNER) {
      dropOldestOf(owner);
    }
  }

  void expire(long nowNs) {
    while (!oldestFirst.isEmpty()) {
      RememberedAction oldest = oldestFirst.values().iterator().next();
      if (oldest.getExpireAtNs() > nowNs && oldestFirst.size() <= MAX_ACTIONS) {
        return;
      }
      dropOldestOf(oldest.getKey().getOwner());
    }
  }

  private void dropOldestOf(String owner) {
    keysByOwner.computeIfPresent(
        owner,
        (name, keys) -> {
          oldestFirst.remove(keys.remove());
          return keys.isEmpty() ? null : keys;
        });
  }

  int size() {
    return oldestFirst.size();
  }

  FrozenState freeze() {
    return FrozenState.copyOf(oldestFirst.values(), action -> action);
  }

  void restore(SnapshotReader in) {
    in.list(RememberedAction.parser(), this::add);
  }
}

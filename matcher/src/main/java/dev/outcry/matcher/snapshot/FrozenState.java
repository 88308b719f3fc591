package dev.outcry.matcher.snapshot;

import com.google.protobuf.MessageLite;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Some of a partition's state, frozen when a snapshot began, and written in pieces while commands
 * go on. Whatever has a {@code freeze} method returns one, at a cost that does not grow with the
 * number of orders.
 */
@FunctionalInterface
public interface FrozenState {
  /** Writes the next piece, which takes microseconds. Returns true after the last. */
  boolean writeNext(SnapshotWriter out);

  static FrozenState of(MessageLite message) {
    return out -> {
      out.message(message);
      return true;
    };
  }

  static FrozenState number(long number) {
    return out -> {
      out.number(number);
      return true;
    };
  }

  /** Writes so many parts, one after another. Each is asked for when its turn comes. */
  static FrozenState inTurn(int count, IntFunction<FrozenState> parts) {
    return new FrozenState() {
      private int next;
      private @Nullable FrozenState current;

      @Override
      public boolean writeNext(SnapshotWriter out) {
        if (current == null && next < count) {
          current = parts.apply(next++);
        }
        if (current != null && current.writeNext(out)) {
          current = null;
        }
        return current == null && next == count;
      }
    };
  }

  static FrozenState inTurn(FrozenState... parts) {
    return inTurn(parts.length, index -> parts[index]);
  }

  /** Writes a list's length, and then its items. */
  static FrozenState list(int length, IntFunction<FrozenState> items) {
    return inTurn(number(length), inTurn(length, items));
  }

  /** Copies a collection, whose items must never change, and encodes each in its turn. */
  static <T> FrozenState copyOf(Collection<T> items, Function<T, MessageLite> encode) {
    List<T> copy = new ArrayList<>(items);
    return list(copy.size(), index -> of(encode.apply(copy.get(index))));
  }

  /** Freezes each item of a short list now. */
  static <T> FrozenState each(Collection<T> items, Function<T, FrozenState> freeze) {
    return list(items.size(), items.stream().map(freeze).toList()::get);
  }
}

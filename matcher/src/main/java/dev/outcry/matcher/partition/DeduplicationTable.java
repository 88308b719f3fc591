package dev.outcry.matcher.partition;

import dev.outcry.log.StreamId;
import dev.outcry.log.v1.Eviction;
import dev.outcry.log.v1.PartitionState;
import dev.outcry.log.v1.StreamState;
import dev.outcry.matcher.snapshot.FrozenState;
import dev.outcry.matcher.snapshot.SnapshotReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The next expected number of each stream in each symbol.
 *
 * <p>The table is bounded. When it is full, the API key that holds the most loses its least
 * recently used stream, so that no key can crowd out another. An evicted stream must never look
 * new, or a resend of its first requests would run again. So the table keeps each key's latest
 * evicted birth time, and treats any unknown stream born at or before it as forgotten.
 */
final class DeduplicationTable {
  static final int MAX_ENTRIES = 100_000;
  static final int MAX_STREAMS = 25_000;

  /** A stream dated further ahead is refused. Evicting it would block its key until that date. */
  private static final long MAX_BIRTH_AHEAD_NS = TimeUnit.MINUTES.toNanos(5);

  private static final long NONE_EVICTED = Long.MIN_VALUE;

  /** One owner's streams, least recently used first. */
  private static final class Share {
    final Map<StreamId, NextNumbers> streams = new LinkedHashMap<>();
    long evictedBirthNs = NONE_EVICTED;
    int entries;
  }

  private final SortedMap<String, Share> shares = new TreeMap<>();
  private int streams;
  private int size;

  DeduplicationTable(PartitionState saved) {
    for (Eviction eviction : saved.getEvictionsList()) {
      share(eviction.getOwner()).evictedBirthNs = eviction.getBirthNs();
    }
  }

  boolean isForgotten(StreamId stream, long nowNs) {
    Share share = shares.get(stream.owner());
    long evictedBirthNs = share == null ? NONE_EVICTED : share.evictedBirthNs;
    return (stream.birthNs() <= evictedBirthNs || stream.birthNs() > nowNs + MAX_BIRTH_AHEAD_NS)
        && find(stream) == null;
  }

  long nextNumber(StreamId stream, String symbol) {
    NextNumbers numbers = find(stream);
    return numbers == null ? 1 : numbers.next(symbol);
  }

  void set(StreamId stream, String symbol, long nextNumber) {
    Share share = share(stream.owner());
    NextNumbers numbers = share.streams.remove(stream);
    if (numbers == null) {
      numbers = new NextNumbers(stream);
      streams++;
    } else if (numbers.frozen) {
      numbers = numbers.copy();
    }
    share.streams.put(numbers.stream, numbers);
    if (!numbers.set(symbol, nextNumber)) {
      return;
    }
    share.entries++;
    if (++size > MAX_ENTRIES) {
      evictFromLargest(usage -> usage.entries);
    } else if (streams > MAX_STREAMS) {
      evictFromLargest(usage -> usage.streams.size());
    }
  }

  private @Nullable NextNumbers find(StreamId stream) {
    Share share = shares.get(stream.owner());
    return share == null ? null : share.streams.get(stream);
  }

  private Share share(String owner) {
    return shares.computeIfAbsent(owner, name -> new Share());
  }

  private void evictFromLargest(ToIntFunction<Share> usage) {
    Share share = Collections.max(shares.values(), Comparator.comparingInt(usage));
    Iterator<Map.Entry<StreamId, NextNumbers>> oldestFirst = share.streams.entrySet().iterator();
    Map.Entry<StreamId, NextNumbers> eldest = oldestFirst.next();
    share.evictedBirthNs = Math.max(share.evictedBirthNs, eldest.getKey().birthNs());
    share.entries -= eldest.getValue().size;
    size -= eldest.getValue().size;
    streams--;
    oldestFirst.remove();
  }

  int size() {
    return size;
  }

  void save(PartitionState.Builder state) {
    shares.forEach(
        (owner, share) -> {
          if (share.evictedBirthNs != NONE_EVICTED) {
            state.addEvictions(
                Eviction.newBuilder().setOwner(owner).setBirthNs(share.evictedBirthNs));
          }
        });
  }

  FrozenState freeze() {
    List<NextNumbers> all = new ArrayList<>(streams);
    shares.values().forEach(share -> all.addAll(share.streams.values()));
    all.forEach(numbers -> numbers.frozen = true);
    return FrozenState.copyOf(all, NextNumbers::save);
  }

  void restore(SnapshotReader in) {
    in.list(StreamState.parser(), this::restore);
  }

  private void restore(StreamState saved) {
    StreamId stream = StreamId.of(saved.getKey());
    for (int i = 0; i < saved.getSymbolsCount(); i++) {
      set(stream, saved.getSymbols(i), saved.getNextNumbers(i));
    }
  }

  /** One stream's next number in each symbol. Sorted arrays keep an entry to 12 bytes. */
  private static final class NextNumbers {
    private final StreamId stream;
    private String[] symbols = new String[1];
    private long[] numbers = new long[1];
    int size;

    /** Set once a snapshot may hold it. A copy is then changed instead. */
    boolean frozen;

    NextNumbers(StreamId stream) {
      this.stream = stream;
    }

    NextNumbers copy() {
      NextNumbers copy = new NextNumbers(stream);
      copy.symbols = symbols.clone();
      copy.numbers = numbers.clone();
      copy.size = size;
      return copy;
    }

    long next(String symbol) {
      int at = Arrays.binarySearch(symbols, 0, size, symbol);
      return at < 0 ? 1 : numbers[at];
    }

    /** Returns whether the symbol is new to this stream. */
    boolean set(String symbol, long next) {
      int at = Arrays.binarySearch(symbols, 0, size, symbol);
      if (at >= 0) {
        numbers[at] = next;
        return false;
      }
      at = -at - 1;
      if (size == symbols.length) {
        symbols = Arrays.copyOf(symbols, 2 * size);
        numbers = Arrays.copyOf(numbers, 2 * size);
      }
      System.arraycopy(symbols, at, symbols, at + 1, size - at);
      System.arraycopy(numbers, at, numbers, at + 1, size - at);
      symbols[at] = symbol.intern();
      numbers[at] = next;
      size++;
      return true;
    }

    StreamState save() {
      StreamState.Builder state = StreamState.newBuilder().setKey(stream.toKey());
      for (int i = 0; i < size; i++) {
        state.addSymbols(symbols[i]).addNextNumbers(numbers[i]);
      }
      return state.build();
    }
  }
}

package dev.outcry.journal.directory;

import dev.outcry.journal.kafka.JournalSettings;
import dev.outcry.log.v1.DirectoryEntry;
import dev.outcry.v1.Asset;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * Which partition each symbol lives on, and the assets with their home partitions. One thread
 * applies entries, and any may look up.
 *
 * <p>The directory topic has one partition, so every node sees its entries in the same order and
 * reaches the same result. The first entry for a symbol or an asset pins it for ever. A hash of the
 * name would move books and balances whenever partitions were added.
 */
public final class Directory {
  public static final int UNKNOWN = -1;

  /** A partition takes a symbol for its quote's sake while it is at most a quarter more loaded. */
  private static final int SLACK_DIVISOR = 4;

  private final NavigableMap<String, Integer> partitions = new ConcurrentSkipListMap<>();
  private final NavigableMap<String, Asset> assets = new ConcurrentSkipListMap<>();
  private final Map<String, Integer> homes = new ConcurrentHashMap<>();
  private final Map<String, Set<Integer>> partitionsByQuote = new HashMap<>();
  private final int[] loads = new int[JournalSettings.MAX_PARTITIONS];
  private int size;

  /** Pins a symbol or an asset, unless an earlier entry has pinned it. */
  public void apply(DirectoryEntry entry) {
    if (has(entry)) {
      return;
    }
    int count = Math.max(1, Math.min(entry.getPartitions(), loads.length));
    if (entry.hasAsset()) {
      String code = entry.getAsset().getCode();
      int home = homes.size() % count;
      homes.put(code, home);
      partitionsByQuote.computeIfAbsent(code, asset -> new HashSet<>()).add(home);
      assets.put(code, entry.getAsset());
      return;
    }
    Set<Integer> sharing = partitionsByQuote.getOrDefault(entry.getQuote(), new HashSet<>());
    int chosen = choose(count, sharing);
    sharing.add(chosen);
    loads[chosen]++;
    size++;
    partitions.put(entry.getSymbol(), chosen);
  }

  /**
   * Returns the least loaded partition. One that already has the quote's money comes first if its
   * load allows, since less money must then move between partitions.
   */
  private int choose(int count, Set<Integer> sharing) {
    int least = Arrays.stream(loads, 0, count).min().orElseThrow();
    int best = UNKNOWN;
    for (int p = 0; p < count; p++) {
      if (sharing.contains(p)
          && loads[p] <= least + least / SLACK_DIVISOR
          && (best == UNKNOWN || loads[p] < loads[best])) {
        best = p;
      }
    }
    for (int p = 0; best == UNKNOWN; p++) {
      best = loads[p] == least ? p : UNKNOWN;
    }
    return best;
  }

  /** Returns whether the entry's symbol or asset is pinned. */
  public boolean has(DirectoryEntry entry) {
    return entry.hasAsset()
        ? assets.containsKey(entry.getAsset().getCode())
        : partitions.containsKey(entry.getSymbol());
  }

  /** Returns the symbol's partition, or {@link #UNKNOWN}. */
  public int partitionOf(String symbol) {
    return partitions.getOrDefault(symbol, UNKNOWN);
  }

  /** Returns the partition that runs the asset's movements, or {@link #UNKNOWN}. */
  public int homeOf(String asset) {
    return homes.getOrDefault(asset, UNKNOWN);
  }

  /** Returns a live view of the partitions by symbol. */
  public NavigableMap<String, Integer> symbols() {
    return Collections.unmodifiableNavigableMap(partitions);
  }

  /** Returns a live view of the assets by code. */
  public NavigableMap<String, Asset> assets() {
    return Collections.unmodifiableNavigableMap(assets);
  }

  int size() {
    return size;
  }
}

package dev.outcry.journal.directory;

import dev.outcry.journal.kafka.JournalSettings;
import dev.outcry.log.v1.DirectoryEntry;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * Which partition each symbol lives on. One thread applies entries, and any may look up.
 *
 * <p>The directory topic has one partition, so every node sees its entries in the same order and
 * reaches the same result. The first entry for a symbol pins it for ever. A hash of the symbol
 * would move books whenever partitions were added.
 */
public final class Directory {
  public static final int UNKNOWN = -1;

  private final NavigableMap<String, Integer> partitions = new ConcurrentSkipListMap<>();
  private final int[] loads = new int[JournalSettings.MAX_PARTITIONS];
  private int size;

  /** Pins a symbol to the least loaded partition, unless an earlier entry has pinned it. */
  public void apply(DirectoryEntry entry) {
    if (partitions.containsKey(entry.getSymbol())) {
      return;
    }
    int least = 0;
    for (int p = 1; p < Math.min(entry.getPartitions(), loads.length); p++) {
      if (loads[p] < loads[least]) {
        least = p;
      }
    }
    loads[least]++;
    size++;
    partitions.put(entry.getSymbol(), least);
  }

  /** Returns the symbol's partition, or {@link #UNKNOWN}. */
  public int partitionOf(String symbol) {
    return partitions.getOrDefault(symbol, UNKNOWN);
  }

  /** Returns a live view of the partitions by symbol. */
  public NavigableMap<String, Integer> symbols() {
    return Collections.unmodifiableNavigableMap(partitions);
  }

  int size() {
    return size;
  }
}

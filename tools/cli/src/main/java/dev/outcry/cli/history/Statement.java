package dev.outcry.cli.history;

import dev.outcry.v1.LedgerEntry;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.Collection;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** An account's ledger over a period, sorted into assets. */
final class Statement implements Closeable {
  private final SortedMap<String, AssetStatement> assets = new TreeMap<>();
  private long lastNs;

  /** Adds opening balances and the entries that follow them. */
  void read(Map<String, BigDecimal> opening, Iterable<LedgerEntry> entries) throws IOException {
    for (Map.Entry<String, BigDecimal> balance : opening.entrySet()) {
      include(balance.getKey()).addToOpening(balance.getValue());
    }
    for (LedgerEntry entry : entries) {
      include(entry.getAsset()).add(entry);
      lastNs = entry.getTimeNs();
    }
  }

  /** Returns an asset's part, which is added if it is new. */
  AssetStatement include(String asset) throws IOException {
    AssetStatement part = assets.get(asset);
    if (part == null) {
      part = new AssetStatement(asset);
      assets.put(asset, part);
    }
    return part;
  }

  /**
   * Returns this time or, if trading went on while the ledger was asked for, just after its end.
   */
  ZonedDateTime completeUntil(ZonedDateTime asked) {
    ZonedDateTime end = Instant.EPOCH.plusNanos(lastNs + 1).atZone(asked.getZone());
    return end.isAfter(asked) ? end : asked;
  }

  Collection<AssetStatement> assets() {
    return assets.values();
  }

  @Override
  public void close() throws IOException {
    for (AssetStatement part : assets.values()) {
      part.close();
    }
  }
}

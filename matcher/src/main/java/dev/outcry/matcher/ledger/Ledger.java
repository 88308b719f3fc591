package dev.outcry.matcher.ledger;

import dev.outcry.log.v1.AssetState;
import dev.outcry.log.v1.AssetSummary;
import dev.outcry.log.v1.LedgerPage;
import dev.outcry.log.v1.LedgerQuery;
import dev.outcry.log.v1.Share;
import dev.outcry.log.v1.Shares;
import dev.outcry.log.v1.SharesQuery;
import dev.outcry.matcher.snapshot.FrozenState;
import dev.outcry.matcher.snapshot.SnapshotReader;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A partition's money, by asset. An asset appears here when a command first uses it. */
public final class Ledger {
  /** An answer takes no further account or asset once it is this large. */
  private static final int PAGE_BYTES = 60_000;

  // What each counts for in the memory budget, its place in a snapshot included.
  private static final int BALANCE_BYTES = 400;
  private static final int MOVEMENT_ID_BYTES = 64;

  private final NavigableMap<String, AssetLedger> assets = new TreeMap<>();

  /** The assets that have pending moves and are not halted. */
  final SortedMap<String, AssetLedger> moving = new TreeMap<>();

  /** The number of balances and movement ids. */
  long size;

  long balances;

  public AssetLedger obtain(String code) {
    return assets.computeIfAbsent(code, name -> new AssetLedger(this, name));
  }

  @Nullable AssetLedger find(String code) {
    return assets.get(code);
  }

  public boolean hasPendingMoves() {
    return !moving.isEmpty();
  }

  public long size() {
    return size;
  }

  /** Returns what it counts for in the memory budget. These costs are part of the rules. */
  public long bytes() {
    return BALANCE_BYTES * balances + MOVEMENT_ID_BYTES * (size - balances);
  }

  public Shares shares(SharesQuery query) {
    String code = query.getAsset();
    Collection<AssetLedger> asked =
        (code.isEmpty() ? assets : assets.subMap(code, true, code, true)).values();
    Shares.Builder answer = Shares.newBuilder();
    int bytes = 0;
    int accounts = 0;
    for (; accounts < query.getAccountsCount() && bytes < PAGE_BYTES; accounts++) {
      String account = query.getAccounts(accounts);
      for (AssetLedger asset : asked) {
        LocalBalance balance = asset.find(account);
        if (balance != null) {
          Share share = balance.describe().setAsset(asset.code).build();
          answer.addShares(share);
          bytes += share.getSerializedSize();
        }
      }
    }
    return answer.setAccounts(accounts).build();
  }

  public void forEachShare(Consumer<Share> visitor) {
    assets.values().forEach(asset -> asset.forEachShare(visitor));
  }

  public List<AssetSummary> summarizeAll() {
    return assets.values().stream().map(asset -> asset.summarize(/* withSums= */ true)).toList();
  }

  public LedgerPage summarize(LedgerQuery query) {
    LedgerPage.Builder page = LedgerPage.newBuilder();
    int bytes = 0;
    for (AssetLedger asset : assets.tailMap(query.getAfter(), false).values()) {
      if (bytes >= PAGE_BYTES) {
        return page.setMore(true).build();
      }
      var summary = asset.summarize(query.getSums());
      page.addAssets(summary);
      bytes += summary.getSerializedSize();
    }
    return page.build();
  }

  public FrozenState freeze() {
    return FrozenState.each(assets.values(), AssetLedger::freeze);
  }

  /** Keeps nothing more for the last {@link #freeze}. */
  public void thaw() {
    assets.values().forEach(AssetLedger::thaw);
  }

  public void restore(SnapshotReader in) {
    in.list(AssetState.parser(), saved -> obtain(saved.getCode()).restore(saved, in));
  }
}

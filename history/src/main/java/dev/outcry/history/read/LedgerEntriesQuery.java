package dev.outcry.history.read;

import dev.outcry.history.Period;
import dev.outcry.v1.AssetAmount;
import dev.outcry.v1.HistoryQuery;
import dev.outcry.v1.LedgerEntry;
import dev.outcry.v1.LedgerEntryKind;
import dev.outcry.v1.ListLedgerEntriesRequest;
import dev.outcry.v1.ListLedgerEntriesResponse;
import dev.outcry.wire.Amounts;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Lists ledger entries, with the balances that they start from. */
final class LedgerEntriesQuery {
  private final PageScan page;
  private final String account;
  private final String asset;

  LedgerEntriesQuery(PageScan page, ListLedgerEntriesRequest request) {
    this.page = page;
    account = request.getAccount();
    asset = request.getAsset();
  }

  ListLedgerEntriesResponse run() {
    HistoryQuery query = page.query;
    long beginsNs = page.coverage().getBeginsNs();
    // Some partitions may have earlier entries, but without the others' those would not add up.
    page.keepAfter(RowKey.before(beginsNs));
    List<LedgerEntry> entries =
        page.read(
            account.isEmpty() ? "ledger WHERE asset = ?" : "ledger WHERE account = ?",
            List.of(account.isEmpty() ? asset : account),
            row -> isWanted(row.getString("asset")) ? RowMessages.ledgerEntry(row) : null);
    var response = ListLedgerEntriesResponse.newBuilder();
    if (!account.isEmpty() && beginsNs == 0 && page.isFirstPage()) {
      response.addAllOpeningBalances(balancesAt(query.getFromNs()));
    }
    boolean hasOldest = query.getNewestFirst() ? page.isLastPage() : page.isFirstPage();
    boolean reachesHistory = query.getToNs() == 0 || query.getToNs() > beginsNs;
    if (!account.isEmpty() && beginsNs != 0 && hasOldest && reachesHistory) {
      entries.addAll(query.getNewestFirst() ? entries.size() : 0, openingEntries(beginsNs));
    }
    return response
        .addAllEntries(entries)
        .setNextPageToken(page.nextToken())
        .setCoverage(page.coverage())
        .build();
  }

  private boolean isWanted(String code) {
    return asset.isEmpty() || asset.equals(code);
  }

  private List<LedgerEntry> openingEntries(long timeNs) {
    return balancesAt(timeNs).stream()
        .map(
            balance ->
                LedgerEntry.newBuilder()
                    .setTimeNs(timeNs)
                    .setAccount(account)
                    .setAsset(balance.getAsset())
                    .setKind(LedgerEntryKind.LEDGER_ENTRY_KIND_OPENING)
                    .setAmount(balance.getAmount())
                    .build())
        .toList();
  }

  /** Adds up whole days, then whole minutes, and so reads at most a minute of entries. */
  private List<AssetAmount> balancesAt(long timeNs) {
    long dayNs = Period.DAY.startOf(timeNs);
    long minuteNs = Period.MINUTE.startOf(timeNs);
    SortedMap<String, BigDecimal> sums = new TreeMap<>();
    page.db
        .createQuery(
            """
            SELECT asset, amount FROM ledger_totals
              WHERE account = :account AND minutes = 1440 AND start_ns < :day
            UNION ALL SELECT asset, amount FROM ledger_totals
              WHERE account = :account AND minutes = 1 AND start_ns >= :day AND start_ns < :minute
            UNION ALL SELECT asset, amount FROM ledger
              WHERE account = :account AND time_ns >= :minute AND time_ns < :time
            """)
        .bindMap(Map.of("account", account, "day", dayNs, "minute", minuteNs, "time", timeNs))
        .setFetchSize(10_000)
        .map(
            (row, context) -> Map.entry(row.getString("asset"), RowMessages.decimal(row, "amount")))
        .forEach(part -> sums.merge(part.getKey(), part.getValue(), BigDecimal::add));
    return sums.entrySet().stream()
        .filter(sum -> isWanted(sum.getKey()) && sum.getValue().signum() != 0)
        .map(
            sum ->
                AssetAmount.newBuilder()
                    .setAsset(sum.getKey())
                    .setAmount(Amounts.format(sum.getValue()))
                    .build())
        .toList();
  }
}

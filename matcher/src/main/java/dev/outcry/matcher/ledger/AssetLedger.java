package dev.outcry.matcher.ledger;

import dev.outcry.log.LogAmounts;
import dev.outcry.log.v1.AssetState;
import dev.outcry.log.v1.AssetSummary;
import dev.outcry.log.v1.BalanceSums;
import dev.outcry.log.v1.ChannelSummary;
import dev.outcry.log.v1.Share;
import dev.outcry.matcher.snapshot.FrozenState;
import dev.outcry.matcher.snapshot.ListFreezer;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.v1.Movement;
import dev.outcry.wire.Amounts;
import dev.outcry.wire.Names;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One asset in one partition.
 *
 * <p>Between commands, its balances add up to its supply plus the credits less the debits of its
 * channels. Trades and transfers only pass money between balances, so they keep this true. Summed
 * over all partitions, it says that all money, with what is in transit, equals deposits less
 * withdrawals.
 */
public final class AssetLedger {
  /** A market whose live orders hold this asset. */
  @FunctionalInterface
  public interface HoldSource {
    /** Works out each order's hold afresh, and passes it on with the account's name. */
    void forEachHold(BiConsumer<String, Amount> visitor);
  }

  static final BigInteger MAX_SUPPLY = LogAmounts.parse(Amounts.format(Amounts.MAX_SUPPLY));

  public final String code;
  final MovementIds ids = new MovementIds();
  final SortedMap<String, Movement> pendingWithdrawals = new TreeMap<>();
  final SortedMap<Integer, MoveChannel> channels = new TreeMap<>();

  /** Deposits less withdrawals, which happen only on the asset's home partition. */
  BigInteger supply = BigInteger.ZERO;

  private final Ledger ledger;
  private final Map<String, LocalBalance> byAccount = new HashMap<>();
  private final List<LocalBalance> balances = new ArrayList<>();
  private final ListFreezer freezer =
      new ListFreezer(number -> FrozenState.of(balances.get(number).describe().build()));
  private final List<HoldSource> holdSources = new ArrayList<>();
  private String haltCause = "";

  AssetLedger(Ledger ledger, String code) {
    this.ledger = ledger;
    this.code = code;
  }

  /** Returns a balance for reading. */
  public @Nullable LocalBalance find(String account) {
    return byAccount.get(account);
  }

  /** Returns a balance for changing, adding it if it is new. A balance is never removed. */
  public LocalBalance obtain(String account) {
    LocalBalance balance = byAccount.get(account);
    if (balance == null) {
      balance = new LocalBalance(account, balances.size());
      byAccount.put(account, balance);
      balances.add(balance);
      ledger.size++;
      ledger.balances++;
    }
    return toChange(balance);
  }

  /** Returns one of its balances, which may then be changed until the command ends. */
  public LocalBalance toChange(LocalBalance balance) {
    freezer.beforeChange(balance.number);
    return balance;
  }

  public BigInteger freeOf(String account) {
    LocalBalance balance = find(account);
    return balance == null ? BigInteger.ZERO : balance.free.value();
  }

  void forEachShare(Consumer<Share> visitor) {
    balances.forEach(balance -> visitor.accept(balance.describe().setAsset(code).build()));
  }

  public void addHoldSource(HoldSource source) {
    holdSources.add(source);
  }

  public boolean isHalted() {
    return !haltCause.isEmpty();
  }

  /** Stops the asset from being spent or moved. The first cause is kept. */
  void halt(String cause) {
    if (!isHalted()) {
      haltCause = cause;
      channelsChanged();
    }
  }

  MoveChannel channel(int peer) {
    return channels.computeIfAbsent(peer, number -> new MoveChannel());
  }

  void channelsChanged() {
    if (!isHalted() && channels.values().stream().anyMatch(each -> !each.pending.isEmpty())) {
      ledger.moving.put(code, this);
    } else {
      ledger.moving.remove(code);
    }
  }

  AssetSummary summarize(boolean withSums) {
    AssetSummary.Builder summary =
        AssetSummary.newBuilder()
            .setAsset(code)
            .setSupply(LogAmounts.encode(supply))
            .setHaltCause(haltCause);
    channels.forEach((peer, channel) -> summary.addChannels(channel.summarize(peer)));
    return (withSums ? summary.setSums(addUp()) : summary).build();
  }

  /** Counts everything afresh, since a running total could not show a fault in itself. */
  private BalanceSums addUp() {
    Map<String, Amount> needed = new HashMap<>();
    BiConsumer<String, Amount> need =
        (account, amount) -> needed.computeIfAbsent(account, name -> new Amount()).add(amount);
    holdSources.forEach(source -> source.forEachHold(need));
    for (Movement pending : pendingWithdrawals.values()) {
      need.accept(pending.getAccount(), new Amount(LogAmounts.parse(pending.getAmount())));
    }
    BalanceSums.Builder sums = BalanceSums.newBuilder();
    Amount free = new Amount();
    Amount held = new Amount();
    Amount none = new Amount();
    BigInteger movedOut = BigInteger.ZERO;
    for (LocalBalance balance : balances) {
      String account = balance.account;
      free.add(balance.free);
      held.add(balance.held);
      movedOut = movedOut.add(balance.movedOut);
      Amount due = needed.getOrDefault(account, none);
      boolean unsound =
          due.isLessThan(balance.held)
              || balance.held.isLessThan(due)
              || (balance.free.isNegative() && !account.equals(Names.FEES));
      if (unsound && sums.getUnsoundAccount().isEmpty()) {
        sums.setUnsoundAccount(account);
      }
    }
    return sums.setFree(free.encode())
        .setHeld(held.encode())
        .setMovedOut(LogAmounts.encode(movedOut))
        .build();
  }

  FrozenState freeze() {
    return FrozenState.inTurn(
        FrozenState.of(
            AssetState.newBuilder()
                .setCode(code)
                .setSupply(LogAmounts.encode(supply))
                .setHaltCause(haltCause)
                .build()),
        freezer.freeze(balances.size()),
        FrozenState.copyOf(pendingWithdrawals.values(), movement -> movement),
        ids.freeze(),
        FrozenState.each(channels.entrySet(), each -> each.getValue().freeze(each.getKey())));
  }

  void thaw() {
    freezer.thaw();
    ids.thaw();
  }

  void restore(AssetState saved, SnapshotReader in) {
    supply = LogAmounts.decode(saved.getSupply());
    haltCause = saved.getHaltCause();
    in.list(Share.parser(), share -> obtain(share.getAccount()).restore(share));
    in.list(Movement.parser(), pending -> pendingWithdrawals.put(pending.getId(), pending));
    ids.restore(in);
    ledger.size += ids.size();
    in.list(ChannelSummary.parser(), summary -> channel(summary.getPeer()).restore(summary, in));
    channelsChanged();
  }
}

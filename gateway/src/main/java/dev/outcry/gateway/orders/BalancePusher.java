package dev.outcry.gateway.orders;

import dev.outcry.codec.EventSlicer.Reply;
import dev.outcry.codec.EventSlicer.Reports;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.money.BalanceReader;
import dev.outcry.v1.AccountBalances;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Movement;
import dev.outcry.wire.Names;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Sends balances to the streams that ask for them.
 *
 * <p>An event shows only one partition's share, so it merely marks its account as changed. The
 * changed accounts are then read together, one batch at a time. Matchers therefore do nothing for
 * accounts that nobody watches, and a busy account costs no more than one read in each period.
 */
final class BalancePusher {
  private static final long PERIOD_NS = TimeUnit.MILLISECONDS.toNanos(50);

  /** An account whose money keeps moving joins the next batch, and does not hold that one up. */
  private static final int MAX_READS = 3;

  private final SubscriberIndex subscribers;
  private final BalanceReader reader;
  private final Set<String> changed = new LinkedHashSet<>();
  private boolean reading;
  private long readAtNs;

  BalancePusher(SubscriberIndex subscribers, BalanceReader reader) {
    this.subscribers = subscribers;
    this.reader = reader;
  }

  void read(EventRecord record) {
    if (!subscribers.anyWantsBalances()) {
      return;
    }
    for (Reports reports : record.reports()) {
      refresh(reports.account());
    }
    for (Reply reply : record.replies()) {
      Movement movement = reply.answer().getResult().getMovement().getApplied();
      refresh(movement.getAccount());
      refresh(movement.getToAccount());
    }
  }

  /** Sends the account's balances soon, if any stream wants them. */
  void refresh(String account) {
    if (!changed.contains(account)
        && Names.isAccount(account)
        && subscribers.wantingBalances(account).findAny().isPresent()) {
      changed.add(account);
    }
  }

  boolean isWaiting() {
    return !reading && !changed.isEmpty();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A read that fails is made again.
  void step(long nowNs) {
    if (!isWaiting() || nowNs < readAtNs) {
      return;
    }
    List<String> batch = changed.stream().limit(BalanceReader.MAX_ACCOUNTS).toList();
    batch.forEach(changed::remove);
    reading = true;
    readAtNs = changed.isEmpty() ? nowNs + PERIOD_NS : nowNs;
    Set<String> untold = new LinkedHashSet<>(batch);
    reader
        .read(
            batch,
            MAX_READS,
            (account, balances) -> {
              untold.remove(account);
              push(account, balances);
            })
        .whenComplete(
            (done, failure) -> {
              reading = false;
              untold.forEach(this::refresh);
            });
  }

  private void push(String account, List<Balance> balances) {
    var message = AccountBalances.newBuilder().setAccount(account).addAllBalances(balances).build();
    subscribers.wantingBalances(account).forEach(stream -> stream.add(message));
  }
}

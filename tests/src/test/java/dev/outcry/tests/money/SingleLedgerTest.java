package dev.outcry.tests.money;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.v1.RejectReason;
import dev.outcry.wire.EnumWords;
import java.util.EnumSet;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sharding must not show. {@code -Dmoney.seeds=N} searches for longer. */
class SingleLedgerTest {
  private static final int SEEDS = Integer.getInteger("money.seeds", 12);
  private static final int ROWS = 300;

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void everyAnswerAndBalanceIsThatOfOneLedger(int partitions) {
    Set<RejectReason> reasons = EnumSet.noneOf(RejectReason.class);
    long moves = 0;
    long trades = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      LocalCluster cluster = new LocalCluster(partitions);
      RandomMoneyFlow flow = new RandomMoneyFlow(seed + 1_000_000L * partitions, cluster, "A");
      for (int part = 0; part < 3; part++) {
        flow.run(ROWS, /* compareEvery= */ 5);
        for (int partition = 0; partition < partitions; partition++) {
          byte[] snapshot = cluster.save(partition);
          cluster.restore(partition, snapshot);
          assertThat(cluster.save(partition)).isEqualTo(snapshot);
        }
      }
      moves += flow.check(cluster.reconcile());
      trades += flow.model.trades;
      reasons.addAll(flow.reasons);
    }

    assertThat(trades).isGreaterThan(50L * SEEDS);
    assertThat(moves > 50L * SEEDS).isEqualTo(partitions > 1);
    assertThat(reasons)
        .map(EnumWords::of)
        .contains(
            "insufficient_funds",
            "buy_stop_needs_limit",
            "spend_buys_nothing",
            "account_suspended",
            "delisted",
            "unknown_asset",
            "amount_not_positive",
            "amount_too_precise",
            "amount_too_large",
            "movement_id_reused",
            "unknown_withdrawal",
            "withdrawal_already_ended");
  }
}

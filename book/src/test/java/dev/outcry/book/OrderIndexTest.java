package dev.outcry.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class OrderIndexTest {
  @Test
  void idsChosenToCollideAreScattered() {
    long inverse =
        BigInteger.valueOf(OrderIndex.GOLDEN_RATIO)
            .modInverse(BigInteger.ONE.shiftLeft(Long.SIZE))
            .longValue();
    // Each hashes to a small number, and has 0 in all the low bits that could part them.
    long[] ids =
        LongStream.iterate(0, i -> i + inverse)
            .filter(run -> run >>> (Long.SIZE - OrderIndex.RUN_BITS) == 0 && (run & 0xFF) == 0)
            .map(run -> run << OrderIndex.RUN_BITS)
            .limit(2000)
            .toArray();
    OrderPool pool = new OrderPool();
    OrderIndex index = new OrderIndex();
    AccountState owner = new AccountState(0);
    LiveOrder[] orders = new LiveOrder[ids.length];
    for (int i = 0; i < orders.length; i++) {
      assertThat(index.find(0, ids[i])).isEqualTo(LiveOrder.NIL);
      orders[i] = pool.acquire(owner, new NewOrder().limit(0, ids[i], Side.BUY, 1, 1));
      index.add(orders[i]);
    }

    for (int i = 0; i < orders.length; i++) {
      assertThat(index.find(0, ids[i])).isEqualTo(orders[i]);
      assertThat(index.find(1, ids[i])).isEqualTo(LiveOrder.NIL);
      int chain = 0;
      // One of the newest orders may be in no chain yet.
      for (LiveOrder order = orders[i];
          order != null && order != LiveOrder.NIL;
          order = order.chain) {
        chain++;
      }
      assertThat(chain).isLessThan(50);
    }
  }
}

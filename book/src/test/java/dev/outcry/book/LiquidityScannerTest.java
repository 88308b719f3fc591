package dev.outcry.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A restored book has no sum trees, so it answers by walking what the original looks up. */
class LiquidityScannerTest {
  private static final int IDS = 300;

  private final Random random = new Random(7);
  private long traded;
  private final BookListener tape =
      new BookListener() {
        @Override
        public void traded(Order buy, Order sell, long price, long quantity, Aggressor aggressor) {
          traded += quantity;
        }
      };

  @ParameterizedTest
  @EnumSource
  void sumsAgreeWithWalking(Allocation allocation) {
    OrderBook book = new OrderBook(BookRules.of(1, 1).withAllocation(allocation), tape);
    for (int round = 0; round < 300; round++) {
      // A long spell without a question makes the book drop its trees.
      churn(book, round % 100 == 0 ? 20_000 : 300);
      for (int i = 0; i < 40; i++) {
        int id = random.nextInt(IDS);
        QueuePlace place = book.placeInQueue(owner(id), id);
        if (i == 39) {
          assertThat(place).isEqualTo(copy(book).placeInQueue(owner(id), id));
        }
      }
      NewOrder order =
          new NewOrder()
              .limit(random.nextInt(41), IDS, Side.BUY, 1 + random.nextInt(4), 1)
              .selfTradePrevention(SelfTradePrevention.values()[random.nextInt(5)]);
      long most = mostThatFills(book, order);
      assertThat(fills(book, order, most + 1)).isFalse();
      assertThat(most == 0 || fills(book, order, most)).isTrue();
    }
  }

  /** Walking would take some 10^10 steps. */
  @Test
  void repeatedQuestionsDoNotWalkADeepBook() {
    int depth = 60_000;
    OrderBook book = new OrderBook(BookRules.of(1, 1), tape);
    for (int id = 0; id < depth; id++) {
      book.place(0, id, Side.SELL, 1, 1, TimeInForce.GTC);
      book.place(1, id, Side.SELL, 2 + id, 1, TimeInForce.GTC);
    }
    NewOrder order = new NewOrder();
    for (int i = 0; i < depth; i++) {
      order.market(1, depth, Side.BUY, 1).selfTradePrevention(SelfTradePrevention.values()[i % 5]);
      assertThat(fills(book, order, i % 5 == 0 ? 2 * depth + 1 : depth + 1)).isFalse();
      book.replace(new OrderChange().of(0, i));
      assertThat(book.placeInQueue(0, i)).isEqualTo(new QueuePlace(depth - 1, depth - 1));
    }
  }

  private void churn(OrderBook book, int commands) {
    NewOrder order = new NewOrder();
    for (int i = 0; i < commands; i++) {
      int id = random.nextInt(IDS);
      switch (random.nextInt(8)) {
        case 0 -> book.cancel(owner(id), id);
        case 1 -> book.reduce(owner(id), id, 3);
        case 2 -> book.place(order.market(0, IDS, Side.BUY, 1 + random.nextInt(9)));
        default ->
            book.place(
                order
                    .limit(owner(id), id, Side.SELL, 1 + random.nextInt(4), 1 + random.nextInt(30))
                    .display(random.nextBoolean() ? 0 : 4));
      }
    }
  }

  private long mostThatFills(OrderBook book, NewOrder order) {
    long most = 0;
    for (long step = 1 << 13; step > 0; step /= 2) {
      if (fills(copy(book), order, most + step)) {
        most += step;
      }
    }
    return most;
  }

  private boolean fills(OrderBook book, NewOrder order, long quantity) {
    order.timeInForce(TimeInForce.FOK).quantity = quantity;
    traded = 0;
    assertThat(book.place(order)).isEqualTo(Verdict.ACCEPTED);
    assertThat(traded).isIn(0L, quantity);
    return traded == quantity;
  }

  private static int owner(int id) {
    return id % 40;
  }

  private OrderBook copy(OrderBook book) {
    ArrayDeque<Long> saved = new ArrayDeque<>();
    book.save(saved::add);
    return OrderBook.restore(book.rules(), tape, saved::remove);
  }
}

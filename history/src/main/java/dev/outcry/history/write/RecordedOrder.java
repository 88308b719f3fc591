package dev.outcry.history.write;

import dev.outcry.v1.Order;

/**
 * What finds the row of an order that has not ended.
 *
 * @param traded whether it has had a fill, which its filled quantity forgets when it is replaced
 */
public record RecordedOrder(Key key, long timeNs, long entry, long sequence, boolean traded) {
  /** Unique among live orders. */
  public record Key(String symbol, String account, long orderId) {
    public static Key of(Order order) {
      return new Key(order.getSymbol(), order.getAccount(), order.getOrderId());
    }
  }

  public RecordedOrder afterFill() {
    return traded ? this : new RecordedOrder(key, timeNs, entry, sequence, true);
  }
}

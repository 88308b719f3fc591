package dev.outcry.book.model;

import dev.outcry.book.Aggressor;
import dev.outcry.book.BookListener;
import dev.outcry.book.BookRules;
import dev.outcry.book.NewOrder;
import dev.outcry.book.Order;
import dev.outcry.book.OrderBook;
import dev.outcry.book.Side;
import dev.outcry.book.TimeInForce;
import java.io.PrintStream;

/** The source of the example in docs/reference/rules.md. */
final class LibraryExample {
  private LibraryExample() {}

  static void run(PrintStream out) {
    BookListener tape =
        new BookListener() {
          @Override
          public void traded(Order buy, Order sell, long price, long quantity, Aggressor by) {
            out.println(quantity + " at " + price);
          }
        };
    OrderBook book = new OrderBook(BookRules.of(/* tick= */ 1, /* lot= */ 1), tape);
    book.place(/* account= */ 0, /* id= */ 1, Side.SELL, 101, 50, TimeInForce.GTC);
    book.place(new NewOrder().market(/* account= */ 1, /* id= */ 1, Side.BUY, 20));
  }
}

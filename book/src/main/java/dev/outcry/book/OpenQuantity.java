package dev.outcry.book;

/**
 * The open quantity of some live orders, by side. Masks choose the side, since an array would cost
 * a load and a branch could not be predicted.
 */
class OpenQuantity {
  private long buys;
  private long sells;

  final long open(int sideIndex) {
    return buys ^ ((buys ^ sells) & -sideIndex);
  }

  final void addOpen(int sideIndex, long quantity) {
    long sold = quantity & -sideIndex;
    sells += sold;
    buys += quantity - sold;
  }
}

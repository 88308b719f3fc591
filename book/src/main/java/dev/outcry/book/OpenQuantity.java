package dev.outcry.book;

/**
 * A total of open quantity for each side. Bit masks select the side, since an array would cost a
 * memory load and a branch could not be predicted.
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

package dev.outcry.matcher.ledger;

import dev.outcry.log.LogAmounts;
import dev.outcry.log.v1.Share;
import java.math.BigInteger;

/**
 * One partition's share of an account's money in one asset.
 *
 * <p>A move between partitions changes {@code free} and {@code movedOut} by opposite amounts. So
 * the sum of all three amounts over all partitions is the account's total, even while a move is on
 * its way.
 */
public final class LocalBalance {
  public final Amount free = new Amount();
  public final Amount held = new Amount();
  final String account;

  /** Its place among the asset's balances, oldest first. */
  final int number;

  BigInteger movedOut = BigInteger.ZERO;
  private long moves;

  LocalBalance(String account, int number) {
    this.account = account;
    this.number = number;
  }

  public void hold(Amount amount) {
    free.subtract(amount);
    held.add(amount);
  }

  public void release(Amount amount) {
    held.subtract(amount);
    free.add(amount);
  }

  /** Books a debit or, with a negative amount, a credit. */
  void moveOut(BigInteger amount) {
    free.subtract(new Amount(amount));
    movedOut = movedOut.add(amount);
    moves++;
  }

  Share.Builder describe() {
    return Share.newBuilder()
        .setAccount(account)
        .setFree(free.encode())
        .setHeld(held.encode())
        .setMovedOut(LogAmounts.encode(movedOut))
        .setMoves(moves);
  }

  /** Fills a new balance from what {@link #describe} gave. */
  void restore(Share saved) {
    free.add(new Amount(LogAmounts.decode(saved.getFree())));
    held.add(new Amount(LogAmounts.decode(saved.getHeld())));
    movedOut = LogAmounts.decode(saved.getMovedOut());
    moves = saved.getMoves();
  }
}

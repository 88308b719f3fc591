package dev.outcry.recorder;

import static dev.outcry.v1.LedgerEntryKind.LEDGER_ENTRY_KIND_DEPOSIT;
import static dev.outcry.v1.LedgerEntryKind.LEDGER_ENTRY_KIND_TRANSFER;
import static dev.outcry.v1.LedgerEntryKind.LEDGER_ENTRY_KIND_WITHDRAWAL;
import static dev.outcry.v1.LedgerEntryKind.LEDGER_ENTRY_KIND_WITHDRAWAL_HELD;
import static dev.outcry.v1.LedgerEntryKind.LEDGER_ENTRY_KIND_WITHDRAWAL_VOIDED;

import dev.outcry.v1.Fill;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.LedgerEntry;
import dev.outcry.v1.LedgerEntryKind;
import dev.outcry.v1.Movement;
import dev.outcry.v1.Order;
import dev.outcry.v1.Report;
import dev.outcry.v1.Side;
import dev.outcry.wire.Amounts;
import dev.outcry.wire.Names;
import java.math.BigDecimal;
import java.util.function.BiConsumer;

/** Makes the ledger entries of fills and movements. Those of a trade or a transfer add up to 0. */
final class LedgerPosting {
  private final BiConsumer<LedgerEntry, BigDecimal> post;
  private BigDecimal buyersFee = BigDecimal.ZERO;

  /** Each entry is passed on with its amount beside it, and not in it. */
  LedgerPosting(BiConsumer<LedgerEntry, BigDecimal> post) {
    this.post = post;
  }

  /** Takes a fill in a funded instrument. The buyer's comes first. */
  void fill(Instrument instrument, Report report) {
    Order order = report.getOrder();
    Fill fill = report.getFill();
    boolean buys = order.getSide() == Side.SIDE_BUY;
    BigDecimal bought =
        BigDecimal.valueOf(
            buys ? fill.getQuantity() : -fill.getQuantity(), instrument.getQuantityScale());
    BigDecimal price = BigDecimal.valueOf(fill.getPrice(), instrument.getPriceScale());
    BigDecimal fee = fill.getFee().isEmpty() ? BigDecimal.ZERO : new BigDecimal(fill.getFee());
    LedgerEntry.Builder entry =
        LedgerEntry.newBuilder()
            .setTimeNs(report.getTimeNs())
            .setAccount(order.getAccount())
            .setKind(LedgerEntryKind.LEDGER_ENTRY_KIND_TRADE)
            .setSymbol(order.getSymbol())
            .setTradeId(fill.getTradeId())
            .setOrderId(order.getOrderId());
    post.accept(entry.setAsset(instrument.getBase()).build(), bought);
    post.accept(entry.setAsset(instrument.getQuote()).build(), bought.multiply(price).negate());
    postFee(entry, fee.negate());
    if (buys) {
      buyersFee = fee;
    } else {
      postFee(entry.setAccount(Names.FEES).clearOrderId(), buyersFee.add(fee));
    }
  }

  private void postFee(LedgerEntry.Builder entry, BigDecimal amount) {
    if (amount.signum() != 0) {
      post.accept(entry.setKind(LedgerEntryKind.LEDGER_ENTRY_KIND_FEE).build(), amount);
    }
  }

  void movement(Movement movement, long timeNs) {
    BigDecimal amount = new BigDecimal(movement.getAmount());
    String released = Amounts.format(amount.negate());
    LedgerEntry.Builder entry =
        LedgerEntry.newBuilder()
            .setTimeNs(timeNs)
            .setAccount(movement.getAccount())
            .setAsset(movement.getAsset())
            .setMovementId(movement.getId());
    switch (movement.getKind()) {
      case MOVEMENT_KIND_DEPOSIT -> post(entry, LEDGER_ENTRY_KIND_DEPOSIT, amount);
      case MOVEMENT_KIND_WITHDRAWAL -> post(entry, LEDGER_ENTRY_KIND_WITHDRAWAL, amount.negate());
      case MOVEMENT_KIND_PENDING_WITHDRAWAL ->
          post(
              entry.setHeld(movement.getAmount()),
              LEDGER_ENTRY_KIND_WITHDRAWAL_HELD,
              BigDecimal.ZERO);
      case MOVEMENT_KIND_CONFIRM_WITHDRAWAL ->
          post(entry.setHeld(released), LEDGER_ENTRY_KIND_WITHDRAWAL, amount.negate());
      case MOVEMENT_KIND_VOID_WITHDRAWAL ->
          post(entry.setHeld(released), LEDGER_ENTRY_KIND_WITHDRAWAL_VOIDED, BigDecimal.ZERO);
      case MOVEMENT_KIND_TRANSFER -> {
        entry.setCounterparty(movement.getToAccount());
        post(entry, LEDGER_ENTRY_KIND_TRANSFER, amount.negate());
        entry.setAccount(movement.getToAccount()).setCounterparty(movement.getAccount());
        post(entry, LEDGER_ENTRY_KIND_TRANSFER, amount);
      }
      default -> throw new IllegalStateException("nothing records a " + movement.getKind());
    }
  }

  private void post(LedgerEntry.Builder entry, LedgerEntryKind kind, BigDecimal amount) {
    post.accept(entry.setKind(kind).build(), amount);
  }
}

package dev.outcry.replay.rows;

import dev.outcry.v1.MovementKind;

/** What a row asks for. */
public enum RowAction {
  NEW,
  CANCEL,
  REDUCE,
  AMEND,
  REPLACE,
  AUCTION,
  OPEN,
  HALT,
  CLOSE,
  DEPOSIT(MovementKind.MOVEMENT_KIND_DEPOSIT),
  WITHDRAW(MovementKind.MOVEMENT_KIND_WITHDRAWAL),
  TRANSFER(MovementKind.MOVEMENT_KIND_TRANSFER),
  START_WITHDRAWAL(MovementKind.MOVEMENT_KIND_PENDING_WITHDRAWAL),
  CONFIRM_WITHDRAWAL(MovementKind.MOVEMENT_KIND_CONFIRM_WITHDRAWAL),
  VOID_WITHDRAWAL(MovementKind.MOVEMENT_KIND_VOID_WITHDRAWAL);

  /** Unspecified unless the action moves money. */
  public final MovementKind movementKind;

  RowAction() {
    this(MovementKind.MOVEMENT_KIND_UNSPECIFIED);
  }

  RowAction(MovementKind movementKind) {
    this.movementKind = movementKind;
  }

  /** False for movements, and for the operator's actions, which change an instrument's phase. */
  public boolean namesAnOrder() {
    return switch (this) {
      case NEW, CANCEL, REDUCE, AMEND, REPLACE -> true;
      default -> false;
    };
  }

  public boolean movesMoney() {
    return movementKind != MovementKind.MOVEMENT_KIND_UNSPECIFIED;
  }
}

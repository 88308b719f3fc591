package dev.outcry.client;

import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Shortfall;
import dev.outcry.wire.EnumWords;
import dev.outcry.wire.Names;

/** Puts the refusals that concern money into sentences, for movements and for orders. */
final class MoneyMessages {
  private MoneyMessages() {}

  /** Returns "needs 10 USD, and 4 is free". */
  static String needs(Shortfall shortfall) {
    return "needs %s %s, and %s is free"
        .formatted(shortfall.getNeeded(), shortfall.getAsset(), shortfall.getFree());
  }

  /** Explains a lack of money. The shortfall is empty if the caller does not have it. */
  static String lack(String account, RejectReason reason, Shortfall shortfall) {
    String lack = shortfall.getAsset().isEmpty() ? "has too little free money" : needs(shortfall);
    return "The account %s %s%s"
        .formatted(
            account,
            lack,
            reason == RejectReason.REJECT_REASON_FUNDS_OUT_OF_REACH
                ? " within reach. A partition that may have more is down or busy: try again."
                : ".");
  }

  static String explain(Movement movement, RejectReason reason, Shortfall shortfall) {
    String asset = movement.getAsset();
    String amount = "The amount " + movement.getAmount();
    String id = movement.getId();
    return switch (reason) {
      case REJECT_REASON_INSUFFICIENT_FUNDS, REJECT_REASON_FUNDS_OUT_OF_REACH ->
          lack(movement.getAccount(), reason, shortfall);
      case REJECT_REASON_INVALID_REQUEST ->
          "A movement needs a kind, and only a transfer names a second account.";
      case REJECT_REASON_INVALID_ACCOUNT -> "An account is not valid: " + Names.ACCOUNT_RULE + ".";
      case REJECT_REASON_UNKNOWN_ASSET -> "The asset " + asset + " is not listed.";
      case REJECT_REASON_ASSET_HALTED ->
          "The asset " + asset + " is halted, since a difference was found in its accounts.";
      case REJECT_REASON_INVALID_AMOUNT -> "The amount must be a plain decimal, such as 1002.50.";
      case REJECT_REASON_AMOUNT_NOT_POSITIVE -> "The amount must be more than 0.";
      case REJECT_REASON_AMOUNT_TOO_PRECISE ->
          amount + " has more decimal places than the scale of " + asset + " allows.";
      case REJECT_REASON_AMOUNT_TOO_LARGE ->
          amount + " is too large: all accounts together may have at most 10^19 " + asset + ".";
      case REJECT_REASON_INVALID_MOVEMENT_ID ->
          "A movement needs an id of 1 to 128 bytes, with no control character.";
      case REJECT_REASON_MOVEMENT_ID_REUSED ->
          "The id %s was used for a different movement of %s.".formatted(id, asset);
      case REJECT_REASON_TOO_MANY_MOVEMENTS ->
          "The asset " + asset + " has had as many movements as it may.";
      case REJECT_REASON_UNKNOWN_WITHDRAWAL ->
          "No pending withdrawal of %s was made with the id %s.".formatted(asset, id);
      case REJECT_REASON_WITHDRAWAL_ALREADY_ENDED ->
          "The withdrawal %s has already been %s."
              .formatted(
                  id,
                  movement.getKind() == MovementKind.MOVEMENT_KIND_VOID_WITHDRAWAL
                      ? "confirmed"
                      : "voided");
      case REJECT_REASON_UNSPECIFIED -> "The movement was not refused.";
      case UNRECOGNIZED -> "The exchange gave a reason that is newer than this client.";
      default -> "The exchange refused it: " + EnumWords.of(reason).replace('_', ' ') + ".";
    };
  }
}

package dev.outcry.replay.run;

import static dev.outcry.log.InstrumentTerms.isFunded;

import dev.outcry.replay.rows.OrderRow;
import dev.outcry.replay.venue.Venue;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.RejectReason;
import dev.outcry.wire.Amounts;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Set;

/**
 * Makes a row wait for the answers before it, where overtaking them could change a result.
 *
 * <p>A server keeps the order of requests only within a symbol. That is enough until money links
 * the symbols: an order may then be paid for by a sale or a cancel in another one. So a movement
 * waits for every row, and an order that could be short of money waits for the funded rows of other
 * symbols. The rows after either wait for it in turn.
 */
final class MoneyOrdering {
  private static final int MAX_UNANSWERED_DEPOSITS = 256;

  private final Venue venue;
  private final SpareFunds spareFunds;
  private BigDecimal deposited = BigDecimal.ZERO;

  // What has been sent since the last wait: movements, or else requests.
  private final Set<String> movementIds = new HashSet<>();
  private final Set<String> fundedSymbols = new HashSet<>();
  private boolean onlyDeposits;
  private boolean mayBeShort;

  MoneyOrdering(Venue venue) {
    this.venue = venue;
    spareFunds = new SpareFunds(venue);
  }

  /** Deposits may overlap, unless they compete for an id or for what is left of a supply. */
  void before(Movement movement) {
    boolean overlaps = isDepositWithRoom(movement);
    if (!overlaps
        || !onlyDeposits
        || movementIds.contains(movement.getId())
        || movementIds.size() == MAX_UNANSWERED_DEPOSITS) {
      awaitAnswers();
    }
    onlyDeposits = overlaps;
    movementIds.add(movement.getId());
    spareFunds.forget(movement.getAccount());
    spareFunds.forget(movement.getToAccount());
  }

  void before(OrderRow row, String account, Instrument terms) {
    if (!movementIds.isEmpty()) {
      awaitAnswers();
    }
    if (!isFunded(terms)) {
      return;
    }
    if (mayBeShort) {
      awaitOtherSymbols(terms);
    }
    if (fundedSymbols.isEmpty()) {
      spareFunds.renew();
    }
    if (!spareFunds.take(row, account, terms)) {
      awaitOtherSymbols(terms);
      mayBeShort = true;
    }
    fundedSymbols.add(terms.getSymbol());
  }

  private void awaitOtherSymbols(Instrument terms) {
    if (fundedSymbols.size() > (fundedSymbols.contains(terms.getSymbol()) ? 1 : 0)) {
      awaitAnswers();
    }
  }

  private void awaitAnswers() {
    venue.flush();
    movementIds.clear();
    fundedSymbols.clear();
    onlyDeposits = false;
    mayBeShort = false;
  }

  private boolean isDepositWithRoom(Movement movement) {
    if (movement.getKind() != MovementKind.MOVEMENT_KIND_DEPOSIT
        || Amounts.check(movement.getAmount(), Amounts.PLACES)
            != RejectReason.REJECT_REASON_UNSPECIFIED) {
      return false;
    }
    deposited = deposited.add(new BigDecimal(movement.getAmount()));
    return deposited.compareTo(Amounts.MAX_SUPPLY) <= 0;
  }
}

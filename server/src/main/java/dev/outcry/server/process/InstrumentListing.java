package dev.outcry.server.process;

import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.Units;
import dev.outcry.runtime.FatalException;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.InstrumentStatus;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The instruments that a gateway lists, or brings up to date, when it starts.
 *
 * @param source where they were declared, for messages
 */
public record InstrumentListing(String source, List<Instrument> instruments) {
  private static final Logger LOG = LoggerFactory.getLogger(InstrumentListing.class);
  private static final BigDecimal SMALL_NOTIONAL = BigDecimal.valueOf(1_000_000_000);

  void apply(OutcryClient operator) {
    for (Instrument instrument : instruments) {
      try {
        list(operator, instrument);
      } catch (OutcryException e) {
        throw new FatalException(
            source + ": cannot list " + instrument.getSymbol() + ": " + e.getMessage());
      }
    }
  }

  private void list(OutcryClient operator, Instrument instrument) {
    String symbol = instrument.getSymbol();
    InstrumentStatus listed = operator.putInstrumentIfNew(instrument);
    // The declaration may be older than an operator's decision to delist, so it does not undo one.
    if (listed.getDelisted()) {
      LOG.warn(
          "{} stays delisted, though it is in {}. To open it again: outcry list {}",
          symbol,
          source,
          symbol);
      return;
    }
    // The same terms are sent again outside UTC, since the zone's rules may have changed.
    if (!listed.getInstrument().equals(instrument) || !instrument.getTimeZone().equals("UTC")) {
      operator.putInstrument(instrument);
    }
    largestOrder(instrument)
        .ifPresent(largest -> LOG.warn("The largest order in {} is {}", symbol, largest));
  }

  /** Says how large an order can be, if its decimal places leave little room and no cap is set. */
  public static Optional<String> largestOrder(Instrument terms) {
    BigDecimal largest = Units.of(terms).notional(Long.MAX_VALUE);
    if (terms.getMaxNotional() != 0 || largest.compareTo(SMALL_NOTIONAL) >= 0) {
      return Optional.empty();
    }
    return Optional.of(
        "%s of price times quantity, the most that 64 bits hold with %d decimal places"
            .formatted(largest.toPlainString(), largest.scale()));
  }
}

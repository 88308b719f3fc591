package dev.outcry.server.process;

import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.Units;
import dev.outcry.runtime.FatalException;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.InstrumentStatus;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Assets and instruments to list, or bring up to date, as a gateway does when it starts.
 *
 * @param source where they were declared, for messages
 */
public record InstrumentListing(String source, List<Asset> assets, List<Instrument> instruments) {
  public static final InstrumentListing NONE = new InstrumentListing("", List.of(), List.of());

  private static final Logger LOG = LoggerFactory.getLogger(InstrumentListing.class);
  private static final BigDecimal SMALL_NOTIONAL = BigDecimal.valueOf(1_000_000_000);

  /** Lists the assets first, since an instrument may name only listed ones. */
  public void apply(OutcryClient operator) {
    assets.forEach(asset -> attempt(asset.getCode(), () -> operator.putAsset(asset)));
    instruments.forEach(terms -> attempt(terms.getSymbol(), () -> list(operator, terms)));
  }

  boolean isEmpty() {
    return assets.isEmpty() && instruments.isEmpty();
  }

  private void attempt(String name, Runnable listing) {
    try {
      listing.run();
    } catch (OutcryException e) {
      throw new FatalException(source + ": cannot list " + name + ": " + e.getMessage());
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

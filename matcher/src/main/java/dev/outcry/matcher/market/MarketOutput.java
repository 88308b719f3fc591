package dev.outcry.matcher.market;

import dev.outcry.codec.ReportEncoder;
import dev.outcry.log.v1.MarketEvents;

/** Takes what markets emit, as it happens. No single item comes near the size of a record. */
public interface MarketOutput {
  /** Takes one report, or the two of a trade, which must stay together. */
  void report(ReportEncoder reports);

  void publish(MarketEvents events);
}

package dev.outcry.matcher.market;

import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;

/**
 * Hears all that a partition does to orders and money, in order, as it happens. It hears more than
 * the events tell, since an outcome does not say what was asked. It must not call the partition.
 */
public interface ExecutionListener {
  /** The two fills of a trade come one after the other, the buyer's first. */
  void reported(Instrument instrument, Report report);

  /** A request has reached a listed market, and been rejected there. */
  void rejected(
      Instrument instrument, Request request, RejectReason reason, long sequence, long timeNs);

  /** A movement has taken effect. The end of a withdrawal has its account and its amount. */
  void moved(Movement movement, long timeNs);
}

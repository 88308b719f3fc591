package dev.outcry.client;

import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;

/**
 * Hears what happens on an {@link OrderStream}. Calls come one at a time, on the stream's own
 * thread. They may send more requests, but must not wait for an outcome. One that throws ends the
 * stream.
 */
public interface OrderListener {
  /** Something happened to an order of a followed account. None is missed or repeated. */
  default void onReport(Report report) {}

  /**
   * Gives a request's one final answer, after the reports that it caused. Those of one symbol come
   * in the order sent.
   */
  default void onOutcome(Outcome outcome) {}

  /**
   * A request has passed its deadline, or its stream has ended, with no outcome. While the stream
   * lives it keeps trying, and {@link #onOutcome} settles the doubt.
   */
  default void onUnknown(Request request) {}

  /** A gateway has taken the stream, at the start or after a break. */
  default void onConnected(String gateway) {}

  /** The gateway was lost. The stream looks for another, and resumes by itself. */
  default void onDisconnected(String reason) {}

  /** The stream has ended for good, and not by {@link OrderStream#close}. */
  default void onFailure(OutcryException failure) {}
}

package dev.outcry.client;

import dev.outcry.v1.AccountBalances;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;

/**
 * Receives the events of an {@link OrderStream}. Its methods are called one at a time, on the
 * stream's own thread. They may send more requests, but must not wait for an outcome. If one
 * throws, the stream ends.
 */
public interface OrderListener {
  /** Reports an event of an order of a followed account. No report is missed or repeated. */
  default void onReport(Report report) {}

  /**
   * Says whether a request was accepted. It comes once, after the reports that the request caused.
   * The outcomes of one symbol come in the order in which the requests were sent.
   */
  default void onOutcome(Outcome outcome) {}

  /**
   * Gives all of a followed account's money, if the stream's settings ask for it: at first, after
   * each reconnection, and soon after each change. A busy account's changes are merged.
   */
  default void onBalances(AccountBalances balances) {}

  /**
   * A request has no outcome at its deadline, or when its stream ends. It may still take effect.
   * While the stream is open it keeps trying, and {@link #onOutcome} follows when it succeeds.
   */
  default void onUnknown(Request request) {}

  /** The stream has connected to a gateway, for the first time or after losing one. */
  default void onConnected(String gateway) {}

  /** The gateway was lost. The stream looks for another, and resumes by itself. */
  default void onDisconnected(String reason) {}

  /** The stream has failed and will not reconnect. Not called for {@link OrderStream#close}. */
  default void onFailure(OutcryException failure) {}
}

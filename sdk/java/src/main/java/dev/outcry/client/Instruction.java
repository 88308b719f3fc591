package dev.outcry.client;

import dev.outcry.v1.Request;

/** An order, a change or a cancel in one {@link Market}, not yet tied to an account. */
@FunctionalInterface
public interface Instruction {
  /** Builds the request for an account, ready to send on an {@link OrderStream}. */
  Request toRequest(String account);
}

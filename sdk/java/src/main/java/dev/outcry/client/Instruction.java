package dev.outcry.client;

import dev.outcry.v1.Request;

/** Something that an account can ask of a {@link Market}: an order, a change or a cancel. */
@FunctionalInterface
public interface Instruction {
  /** Returns the request that asks it for this account, ready for an {@link OrderStream}. */
  Request toRequest(String account);
}

package dev.outcry.tests.faults;

import dev.outcry.tests.cluster.Server;
import java.util.function.Consumer;

/**
 * One kind of harm, which is done to a server of one role.
 *
 * @param ends whether it ends the server, so that it makes no difference how long it is held
 */
record Fault(String name, Role role, boolean ends, Harm harm) {
  /** Does the harm. */
  interface Harm {
    /** Returns what undoes it. The victim is in charge of the partition. */
    Runnable inflict(Server victim, int partition);
  }

  /** Returns this fault, with something more to do once it has been inflicted. */
  Fault andThen(Consumer<Server> more) {
    return new Fault(
        name,
        role,
        ends,
        (victim, partition) -> {
          Runnable heal = harm.inflict(victim, partition);
          more.accept(victim);
          return heal;
        });
  }
}

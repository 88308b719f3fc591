package dev.outcry.matcher.link;

import dev.outcry.log.v1.Beat;
import dev.outcry.v1.Cursor;
import org.jspecify.annotations.Nullable;

/** A matcher's replicas, as its links see them. */
public interface Replicas {
  /** Returns a partition's latest events, or null if it is not loaded. */
  @Nullable KeptEvents events(int partition);

  /** Returns whether a loaded partition's events so far lead to a cursor. */
  boolean leadTo(Cursor cursor);

  /** Describes the replicas that gateways may rely on. */
  Beat.Builder describe();
}

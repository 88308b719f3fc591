package dev.outcry.tests.faults;

import com.google.common.collect.ImmutableList;
import java.util.Locale;

/** The kinds of process in a cluster. */
enum Role {
  BROKER,
  SEQUENCER,
  MATCHER,
  GATEWAY,
  RECORDER;

  /** Outcry's own that an order passes through. */
  static final ImmutableList<Role> NODES = ImmutableList.of(SEQUENCER, MATCHER, GATEWAY);

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

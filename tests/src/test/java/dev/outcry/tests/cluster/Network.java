package dev.outcry.tests.cluster;

import java.time.Duration;
import java.util.Collection;
import java.util.List;

/** Hosts whose links a test can harm. Their servers' health checks stay within its reach. */
public interface Network extends AutoCloseable {
  /** Adds a host for a server that listens on these ports. */
  Host addHost(List<Integer> ports);

  /** Returns the test's own host, whose name is an address that every other host reaches. */
  Host client();

  /** Lets nothing pass in one direction, and tells neither end. */
  void drop(Collection<Host> from, Collection<Host> to);

  /** Lets nothing pass in either direction. */
  default void cut(Collection<Host> some, Collection<Host> others) {
    drop(some, others);
    drop(others, some);
  }

  /** Delays, in each direction, the connections that some servers make to others. */
  void slow(Collection<Host> callers, Collection<Host> servers, Duration delay);

  /** Ends every fault. */
  void heal();

  @Override
  void close();
}

package dev.outcry.gateway.access;

/**
 * The limits that one gateway puts on its clients.
 *
 * @param streams order streams and subscriptions together, for all callers
 * @param callsPerSecond for one key, where opening a stream counts as a call
 * @param requestsPerSecond for one key, across all its order streams
 */
public record ClientLimits(
    int streams,
    int orderStreamsPerKey,
    int subscriptionsPerKey,
    int callsPerSecond,
    int requestsPerSecond) {
  public static final ClientLimits DEFAULTS =
      new ClientLimits(10_000, 256, 2_000, 100_000, 10_000_000);
}

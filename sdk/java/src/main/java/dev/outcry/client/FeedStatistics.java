package dev.outcry.client;

import java.time.Duration;

/**
 * A subscription's counters. Latency runs from the sequencer's timestamp on a command to the
 * arrival of its update, so it includes any difference between the two machines' clocks.
 *
 * @param messages the messages received, heartbeats included
 * @param gaps how often a sequence number was skipped
 * @param checksumFailures how often the local book differed from the exchange's
 * @param reconnects how often the stream was reopened
 * @param meanLatency the mean over deltas and trades; zero before the first
 * @param maxLatency the highest latency of a delta or a trade
 */
public record FeedStatistics(
    long messages,
    long gaps,
    long checksumFailures,
    long reconnects,
    Duration meanLatency,
    Duration maxLatency) {}

package dev.outcry.client;

import java.time.Duration;

/**
 * How a subscription has fared. Latency runs from the sequencer's stamp on a command to the arrival
 * of what it caused, so it includes any difference between the two machines' clocks.
 *
 * @param messages all that came, heartbeats included
 * @param gaps how often a number was skipped
 * @param checksumFailures how often the local book differed from the exchange's
 * @param reconnects how often the stream was made again
 * @param meanLatency over deltas and trades; zero before the first
 * @param maxLatency the longest of them
 */
public record FeedStatistics(
    long messages,
    long gaps,
    long checksumFailures,
    long reconnects,
    Duration meanLatency,
    Duration maxLatency) {}

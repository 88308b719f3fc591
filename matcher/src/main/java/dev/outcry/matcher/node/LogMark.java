package dev.outcry.matcher.node;

/**
 * A point in a partition's log, in the units of retention.
 *
 * @param timeNs the time of the last batch
 * @param bytes what all commands and events up to here took in Kafka, pruned or not
 */
record LogMark(long timeNs, long bytes) {
  static final LogMark BEGINNING = new LogMark(0, 0);
}

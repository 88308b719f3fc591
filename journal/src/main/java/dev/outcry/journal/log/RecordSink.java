package dev.outcry.journal.log;

/** Appends to one topic. A send may fail later, which {@link Appender#recover} reports. */
@FunctionalInterface
public interface RecordSink {
  void append(int partition, byte[] key, byte[] value);
}

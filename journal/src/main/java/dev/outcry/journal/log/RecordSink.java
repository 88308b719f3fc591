package dev.outcry.journal.log;

/** Appends to one topic. A send may fail later, and its caller is then told to start afresh. */
@FunctionalInterface
public interface RecordSink {
  void append(int partition, byte[] key, byte[] value);
}

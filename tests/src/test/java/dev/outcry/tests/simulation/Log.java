package dev.outcry.tests.simulation;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A topic. What it has taken it keeps, as a replicated one does. */
final class Log {
  record Entry(int partition, long offset, ByteString key, ByteString value) {}

  private final List<List<Entry>> partitions =
      Stream.<List<Entry>>generate(ArrayList::new).limit(World.PARTITIONS).toList();
  private final Consumer<Entry> witness;

  /** The witness sees each record before any reader does. */
  Log(Consumer<Entry> witness) {
    this.witness = witness;
  }

  void append(int partition, byte[] key, byte[] value) {
    Entry entry =
        new Entry(partition, end(partition), ByteString.copyFrom(key), ByteString.copyFrom(value));
    partitions.get(partition).add(entry);
    witness.accept(entry);
  }

  long end(int partition) {
    return partitions.get(partition).size();
  }

  /** Takes records as Kafka's consumer gives them. */
  interface Reader {
    void read(long offset, byte[] key, byte[] value);
  }

  void scan(int partition, long from, long to, Reader reader) {
    for (long offset = from; offset < Math.min(to, end(partition)); offset++) {
      Entry entry = partitions.get(partition).get((int) offset);
      reader.read(offset, entry.key().toByteArray(), entry.value().toByteArray());
    }
  }

  /** Reads what one poll might bring, which may be nothing. */
  void fetch(World world, int partition, long from, Reader reader) {
    if (from < end(partition)) {
      scan(partition, from, from + world.pick(List.of(0, 1, 4, 50)), reader);
    }
  }
}

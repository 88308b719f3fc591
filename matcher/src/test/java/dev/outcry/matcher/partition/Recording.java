package dev.outcry.matcher.partition;

import static java.nio.file.StandardOpenOption.CREATE_NEW;

import com.google.protobuf.ByteString;
import com.google.protobuf.BytesValue;
import dev.outcry.log.v1.EventHeader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * A partition's log, the events that it led to, and a snapshot from its middle. A file of records
 * holds their keys and values in turn, each as a delimited {@code BytesValue}.
 */
record Recording(List<Entry> commands, List<Entry> events, byte[] snapshot) {
  /** A Kafka record. */
  record Entry(ByteString key, ByteString value) {
    static Entry of(EventHeader header, EncodedBatch batch) {
      return new Entry(header.toByteString(), ByteString.copyFrom(batch.bytes()));
    }
  }

  static Recording read(Path folder) throws IOException {
    return new Recording(
        entries(folder.resolve("commands.gz")),
        entries(folder.resolve("events.gz")),
        Files.readAllBytes(folder.resolve("snapshot.bin")));
  }

  /** Never replaces a recording. */
  void write(Path folder) throws IOException {
    Files.createDirectories(folder);
    write(folder.resolve("commands.gz"), commands);
    write(folder.resolve("events.gz"), events);
    Files.write(folder.resolve("snapshot.bin"), snapshot, CREATE_NEW);
  }

  private static void write(Path file, List<Entry> entries) throws IOException {
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file, CREATE_NEW))) {
      for (Entry entry : entries) {
        BytesValue.of(entry.key).writeDelimitedTo(out);
        BytesValue.of(entry.value).writeDelimitedTo(out);
      }
    }
  }

  private static List<Entry> entries(Path file) throws IOException {
    List<Entry> entries = new ArrayList<>();
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      for (BytesValue key; (key = BytesValue.parseDelimitedFrom(in)) != null; ) {
        entries.add(new Entry(key.getValue(), BytesValue.parseDelimitedFrom(in).getValue()));
      }
    }
    return entries;
  }
}

package dev.outcry.matcher.node;

import com.google.protobuf.ByteString;
import dev.outcry.matcher.partition.Partition;
import java.util.zip.CRC32C;

/**
 * A partition's state, encoded.
 *
 * @param logOffset it holds the commands before this offset
 * @param logBytes what those commands and their events took in Kafka, or 0 if nobody counted
 */
public record Snapshot(long logOffset, ByteString bytes, long logBytes) {
  public Snapshot(long logOffset, ByteString bytes) {
    this(logOffset, bytes, 0);
  }

  public static Snapshot of(Partition partition) {
    return new Snapshot(partition.nextOffset(), partition.beginSave().finish());
  }

  /** Returns the CRC-32C of the bytes. */
  public int checksum() {
    CRC32C crc = new CRC32C();
    bytes.asReadOnlyByteBufferList().forEach(crc::update);
    return (int) crc.getValue();
  }
}

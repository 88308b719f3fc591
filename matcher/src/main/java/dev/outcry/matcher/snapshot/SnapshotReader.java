package dev.outcry.matcher.snapshot;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.ExtensionRegistryLite;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Reads what {@link SnapshotWriter} wrote. Damage throws {@link UncheckedIOException}. */
public final class SnapshotReader {
  private final CodedInputStream in;

  public SnapshotReader(InputStream source) {
    in = CodedInputStream.newInstance(new BlockInput(source));
  }

  public <T extends MessageLite> T message(Parser<T> parser) {
    try {
      in.resetSizeCounter();
      return in.readMessage(parser, ExtensionRegistryLite.getEmptyRegistry());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public long number() {
    try {
      return in.readSInt64();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads a list's length, and runs {@code readItem} that many times. */
  public void list(Runnable readItem) {
    for (long left = number(); left > 0; left--) {
      readItem.run();
    }
  }

  /** Checks that nothing follows the last item. */
  public void finish() throws IOException {
    if (!in.isAtEnd()) {
      throw new IOException("the snapshot is damaged: it goes on past its last item");
    }
  }
}

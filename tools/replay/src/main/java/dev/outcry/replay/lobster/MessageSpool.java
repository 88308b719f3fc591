package dev.outcry.replay.lobster;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import com.google.common.io.Closer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.Collectors;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Stores the messages in a temporary file, and annotates each with what later messages reveal. It
 * does so by reading backwards, which keeps only live and inferred orders in memory.
 */
final class MessageSpool {
  private static final int MAX_RUN = 10_000;
  private static final int MESSAGE_BYTES = 5 * Long.BYTES + 2;
  private static final int ENTRY_BYTES = MESSAGE_BYTES + 2 * Long.BYTES;
  private static final int BLOCK_BYTES = 4096 * ENTRY_BYTES;

  private final FileChannel file;
  private final ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES);
  private long readBytes;

  /** The file is deleted when the closer closes. */
  MessageSpool(Closer closer) throws IOException {
    Path path = Files.createTempFile("outcry", ".spool");
    file = closer.register(FileChannel.open(path, READ, WRITE, DELETE_ON_CLOSE));
  }

  void append(LobsterMessage message) throws IOException {
    block.putLong(message.line()).putLong(message.timeNs()).put((byte) message.type());
    block.putLong(message.id()).putLong(message.size()).putLong(message.price());
    block.put((byte) (message.bid() ? 1 : 0)).putLong(0).putLong(0);
    if (!block.hasRemaining()) {
      store(file.size());
    }
  }

  /** Ends the writing, and returns the orders that no message adds, by id. */
  Queue<VenueOrder> seal() throws IOException {
    store(file.size());
    Map<Long, VenueOrder> mentioned = new HashMap<>();
    LobsterMessage sweep = null;
    for (long end = file.size(); end > 0; end -= BLOCK_BYTES) {
      long start = Math.max(0, end - BLOCK_BYTES);
      load(start, end);
      for (int at = block.limit() - ENTRY_BYTES; at >= 0; at -= ENTRY_BYTES) {
        LobsterMessage message = decode(block.position(at));
        if (message.type() == LobsterMessage.EXECUTE && !continues(message, sweep)) {
          sweep = message;
        }
        block.position(at + MESSAGE_BYTES);
        block.putLong(mention(message, mentioned)).putLong(sweep == null ? 0 : sweep.price());
      }
      block.position(block.limit());
      store(start);
    }
    block.limit(0);
    return mentioned.values().stream()
        .sorted(Comparator.comparingLong(order -> order.number))
        .collect(Collectors.toCollection(ArrayDeque::new));
  }

  /** The next message, or all executions of one incoming order at one price. */
  List<LobsterMessage> nextRun() throws IOException {
    List<LobsterMessage> run = new ArrayList<>();
    while (run.size() < MAX_RUN && hasNext()) {
      LobsterMessage message = decode(block.mark());
      if (!run.isEmpty() && !sameFill(run.get(0), message)) {
        block.reset();
        break;
      }
      run.add(message);
    }
    return run;
  }

  boolean hasNext() throws IOException {
    if (!block.hasRemaining()) {
      load(readBytes, Math.min(file.size(), readBytes + BLOCK_BYTES));
      readBytes += block.limit();
    }
    return block.hasRemaining();
  }

  private static boolean sameFill(LobsterMessage first, LobsterMessage next) {
    return first.type() == LobsterMessage.EXECUTE
        && next.type() == LobsterMessage.EXECUTE
        && first.price() == next.price()
        && continues(first, next);
  }

  /** Executions with one time and side belong to one incoming order, if prices only worsen. */
  private static boolean continues(LobsterMessage execution, @Nullable LobsterMessage last) {
    return last != null
        && last.timeNs() == execution.timeNs()
        && last.bid() == execution.bid()
        && ShadowBook.bestFirst(last.bid()).compare(execution.price(), last.price()) <= 0;
  }

  /** Counts the message towards its order, and returns the count before it. */
  private static long mention(LobsterMessage message, Map<Long, VenueOrder> mentioned) {
    if (!message.touchesTheBook()) {
      return 0;
    }
    VenueOrder known = mentioned.remove(message.id());
    long later = known == null ? 0 : known.later;
    if (message.type() != LobsterMessage.ADD) {
      long size = later + message.size();
      VenueOrder order =
          new VenueOrder(
              VenueOrder.Origin.INFERRED, message.id(), message.bid(), message.price(), size);
      order.later = size;
      mentioned.put(message.id(), order);
    }
    return later;
  }

  private static LobsterMessage decode(ByteBuffer in) {
    return new LobsterMessage(
        in.getLong(),
        in.getLong(),
        in.get(),
        in.getLong(),
        in.getLong(),
        in.getLong(),
        in.get() == 1,
        in.getLong(),
        in.getLong());
  }

  private void store(long start) throws IOException {
    block.flip();
    while (block.hasRemaining()) {
      file.write(block, start + block.position());
    }
    block.clear();
  }

  private void load(long start, long end) throws IOException {
    block.clear().limit((int) (end - start));
    IOUtils.readFully(file.position(start), block);
    block.flip();
  }
}

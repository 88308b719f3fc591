package dev.outcry.matcher.partition;

import dev.outcry.log.StreamId;
import dev.outcry.log.v1.StreamState;
import java.util.Arrays;

/** One stream's next number in each symbol. Sorted arrays keep an entry to 12 bytes. */
final class NextNumbers {
  private String[] symbols = new String[1];
  private long[] numbers = new long[1];
  private int size;

  long next(String symbol) {
    int at = Arrays.binarySearch(symbols, 0, size, symbol);
    return at < 0 ? 1 : numbers[at];
  }

  /** Returns whether the symbol is new to this stream. */
  boolean set(String symbol, long next) {
    int at = Arrays.binarySearch(symbols, 0, size, symbol);
    if (at >= 0) {
      numbers[at] = next;
      return false;
    }
    at = -at - 1;
    if (size == symbols.length) {
      symbols = Arrays.copyOf(symbols, 2 * size);
      numbers = Arrays.copyOf(numbers, 2 * size);
    }
    System.arraycopy(symbols, at, symbols, at + 1, size - at);
    System.arraycopy(numbers, at, numbers, at + 1, size - at);
    symbols[at] = symbol.intern();
    numbers[at] = next;
    size++;
    return true;
  }

  int size() {
    return size;
  }

  StreamState save(StreamId stream) {
    StreamState.Builder state = StreamState.newBuilder().setKey(stream.toKey());
    for (int i = 0; i < size; i++) {
      state.addSymbols(symbols[i]).addNextNumbers(numbers[i]);
    }
    return state.build();
  }
}

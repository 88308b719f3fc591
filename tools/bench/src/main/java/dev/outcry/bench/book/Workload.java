package dev.outcry.bench.book;

import java.util.Arrays;

/** Commands for one book, packed in an array so that every contender reads them cheaply. */
final class Workload {
  private static final int FIELDS = 4;

  final String name;
  private long[] fields = new long[1024 * FIELDS];
  private int size;

  Workload(String name) {
    this.name = name;
  }

  void add(int action, int account, long id, boolean buy, long price, long quantity) {
    int at = size++ * FIELDS;
    if (at == fields.length) {
      fields = Arrays.copyOf(fields, at / FIELDS * 3 / 2 * FIELDS);
    }
    fields[at] = (long) account << 32 | (long) action << 1 | (buy ? 1 : 0);
    fields[at + 1] = id;
    fields[at + 2] = price;
    fields[at + 3] = quantity;
  }

  int size() {
    return size;
  }

  int action(int i) {
    return (int) fields[i * FIELDS] >> 1;
  }

  int account(int i) {
    return (int) (fields[i * FIELDS] >> 32);
  }

  /** Picks the command's side from a contender's own constants, given as sell and then buy. */
  <T> T side(int i, T[] sellAndBuy) {
    return sellAndBuy[(int) fields[i * FIELDS] & 1];
  }

  long id(int i) {
    return fields[i * FIELDS + 1];
  }

  long price(int i) {
    return fields[i * FIELDS + 2];
  }

  long quantity(int i) {
    return fields[i * FIELDS + 3];
  }

  long quantityLeft(int i) {
    return price(i);
  }
}

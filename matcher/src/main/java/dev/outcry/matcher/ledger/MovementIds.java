package dev.outcry.matcher.ledger;

import com.google.common.hash.Hashing;
import com.google.common.primitives.Longs;
import dev.outcry.log.v1.MovementIdBlock;
import dev.outcry.matcher.snapshot.FrozenState;
import dev.outcry.matcher.snapshot.ListFreezer;
import dev.outcry.matcher.snapshot.SnapshotReader;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * Every movement id that one asset has used, with its first result. None is ever dropped, since a
 * deposit that came again would then be credited twice.
 *
 * <p>Entries lie end to end in an array of words. The first two are 128 bits of the id's SHA-256.
 * The third is 60 bits of the terms' SHA-256, and the {@link State}. A refusal has two more, for
 * the amount that was free. An open-addressing index finds an entry's first word.
 */
final class MovementIds {
  /** Snapshots store the ordinals. */
  enum State {
    DONE,
    REFUSED,
    PENDING,
    CONFIRMED,
    VOIDED
  }

  /** 128 bits of a text's SHA-256. */
  record Digest(long high, long low) {
    static Digest of(String text) {
      var bytes =
          ByteBuffer.wrap(Hashing.sha256().hashString(text, StandardCharsets.UTF_8).asBytes());
      return new Digest(bytes.getLong(), bytes.getLong());
    }
  }

  static final int MAX_IDS = 10_000_000;
  static final int ABSENT = -1;

  private static final int BLOCK_WORDS = 1024;
  private static final long STATE_BITS = 0xF;
  private static final State[] STATES = State.values();

  private final List<long[]> blocks = new ArrayList<>();
  private final ListFreezer freezer = new ListFreezer(this::freezeBlock);

  /** Each slot is 0, or one more than an entry's position. */
  private int[] index = new int[8];

  private int words;
  private int frozenWords;
  private int size;

  int size() {
    return size;
  }

  boolean isFull() {
    return size >= MAX_IDS;
  }

  /** Returns the id's entry, or {@link #ABSENT}. */
  int find(Digest id) {
    for (int slot = slotOf(id.low); index[slot] != 0; slot = slotOf(slot + 1L)) {
      int entry = index[slot] - 1;
      if (word(entry) == id.high && word(entry + 1) == id.low) {
        return entry;
      }
    }
    return ABSENT;
  }

  /** Adds a new id. {@code free} is kept only for a refusal. */
  void add(Digest id, Digest terms, State state, Amount free) {
    int entry = words;
    append(id.high);
    append(id.low);
    append(terms.high);
    setState(entry, state);
    if (state == State.REFUSED) {
      append(free.high);
      append(free.low);
    }
    size++;
    if (isCrowded()) {
      rebuildIndex();
    } else {
      link(entry);
    }
  }

  boolean hasTerms(int entry, Digest terms) {
    return ((word(entry + 2) ^ terms.high) & ~STATE_BITS) == 0;
  }

  @SuppressWarnings("EnumOrdinal")
  State state(int entry) {
    return STATES[(int) (word(entry + 2) & STATE_BITS)];
  }

  @SuppressWarnings("EnumOrdinal")
  void setState(int entry, State state) {
    int at = entry + 2;
    freezer.beforeChange(at / BLOCK_WORDS);
    blocks.get(at / BLOCK_WORDS)[at % BLOCK_WORDS] = (word(at) & ~STATE_BITS) | state.ordinal();
  }

  Amount freeAtRefusal(int entry) {
    Amount free = new Amount();
    free.high = word(entry + 3);
    free.low = word(entry + 4);
    return free;
  }

  FrozenState freeze() {
    frozenWords = words;
    return freezer.freeze(blocks.size());
  }

  void thaw() {
    freezer.thaw();
  }

  private FrozenState freezeBlock(int number) {
    List<Long> block = Longs.asList(blocks.get(number));
    int used = Math.min(BLOCK_WORDS, frozenWords - number * BLOCK_WORDS);
    return FrozenState.of(MovementIdBlock.newBuilder().addAllWords(block.subList(0, used)).build());
  }

  void restore(SnapshotReader in) {
    in.list(MovementIdBlock.parser(), block -> block.getWordsList().forEach(this::append));
    for (int entry = 0; entry < words; entry = after(entry)) {
      size++;
    }
    rebuildIndex();
  }

  private boolean isCrowded() {
    return size > index.length / 4 * 3;
  }

  private void rebuildIndex() {
    index = new int[Math.max(index.length, 2 * Integer.highestOneBit(size / 3 * 4 + 4))];
    for (int entry = 0; entry < words; entry = after(entry)) {
      link(entry);
    }
  }

  private void link(int entry) {
    int slot = slotOf(word(entry + 1));
    while (index[slot] != 0) {
      slot = slotOf(slot + 1L);
    }
    index[slot] = entry + 1;
  }

  private int slotOf(long hash) {
    return (int) hash & (index.length - 1);
  }

  private int after(int entry) {
    return entry + (state(entry) == State.REFUSED ? 5 : 3);
  }

  private long word(int at) {
    return blocks.get(at / BLOCK_WORDS)[at % BLOCK_WORDS];
  }

  private void append(long word) {
    if (words % BLOCK_WORDS == 0) {
      blocks.add(new long[BLOCK_WORDS]);
    }
    blocks.get(words / BLOCK_WORDS)[words % BLOCK_WORDS] = word;
    words++;
  }
}

package dev.outcry.matcher.link;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.outcry.codec.EventIndex;
import dev.outcry.log.StreamId;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.FilterChange;
import dev.outcry.log.v1.MovementResult;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;

/** The accounts, streams and symbols that one gateway serves. Sending it more does no harm. */
final class EventFilter implements EventIndex.Filter {
  // If a gateway needs three quarters of a sample, what follows is sent whole, to save the scan.
  private static final int SAMPLE_BYTES = 64 << 10;
  private static final int UNSCANNED_BYTES = 1 << 20;

  private final Set<String> accounts = new HashSet<>();
  private final Set<StreamId> streams = new HashSet<>();
  private final Set<String> symbols = new HashSet<>();
  private boolean allAccounts;
  private boolean everything;
  private int unscannedBytes;
  private int sampledBytes;
  private int neededBytes;

  void apply(FilterChange change) {
    accounts.addAll(change.getAdded().getAccountsList());
    change.getAdded().getStreamsList().forEach(key -> streams.add(StreamId.of(key)));
    symbols.addAll(change.getAdded().getSymbolsList());
    change.getRemoved().getAccountsList().forEach(accounts::remove);
    change.getRemoved().getStreamsList().forEach(key -> streams.remove(StreamId.of(key)));
    change.getRemoved().getSymbolsList().forEach(symbols::remove);
    allAccounts = change.getAllAccounts();
    everything = change.getEverything();
  }

  /** Returns at least the parts of a batch that the gateway needs. */
  ByteString select(byte[] batch, Function<byte[], EventIndex> indexes) {
    if (everything || unscannedBytes > 0) {
      unscannedBytes = Math.max(0, unscannedBytes - batch.length);
      return UnsafeByteOperations.unsafeWrap(batch);
    }
    ByteString needed = indexes.apply(batch).select(this);
    sampledBytes += batch.length;
    neededBytes += needed.size();
    if (sampledBytes >= SAMPLE_BYTES) {
      unscannedBytes = 4 * neededBytes > 3 * sampledBytes ? UNSCANNED_BYTES : 0;
      sampledBytes = 0;
      neededBytes = 0;
    }
    return needed;
  }

  @Override
  public boolean wantsSymbol(String symbol) {
    return symbols.contains(symbol);
  }

  @Override
  public boolean wantsAccount(String account) {
    return allAccounts || accounts.contains(account);
  }

  /**
   * A movement makes no report, so its answer is what tells a gateway that a balance has changed.
   */
  @Override
  public boolean wantsAnswer(Answer answer) {
    MovementResult result = answer.getResult().getMovement();
    return streams.contains(StreamId.of(answer.getStream()))
        || (result.hasApplied()
            && (wantsAccount(result.getApplied().getAccount())
                || wantsAccount(result.getApplied().getToAccount())));
  }
}

package dev.outcry.matcher.ledger;

import com.google.common.base.Ascii;
import com.google.common.collect.Iterables;
import dev.outcry.log.LogAmounts;
import dev.outcry.log.v1.AssetHalt;
import dev.outcry.log.v1.ChannelPosition;
import dev.outcry.log.v1.ChannelResult;
import dev.outcry.log.v1.Confirmation;
import dev.outcry.log.v1.Debit;
import dev.outcry.log.v1.Move;
import dev.outcry.log.v1.Moves;
import dev.outcry.log.v1.PendingMoves;
import dev.outcry.log.v1.PendingMovesQuery;
import dev.outcry.wire.Names;
import java.math.BigInteger;
import java.util.Map;

/**
 * Runs this partition's half of each move of money to or from another.
 *
 * <p>A move is a debit in the source's log, then a credit in the destination's, then a confirmation
 * in the source's. The source keeps it until that last step, so any gateway can finish it after any
 * crash. A channel's moves are numbered, and the destination credits only the next number, so
 * finishing one twice credits it once.
 *
 * <p>Each end checks what it is told of the other against its own record. They can differ only if a
 * log has lost its tail or been forged. Money may then exist twice, so the asset is halted.
 */
public final class MoveExecutor {
  /** A channel with this many pending moves takes no debit until its destination is back. */
  static final int MAX_PENDING = 10_000;

  private static final int MAX_MOVES_PER_CREDIT = 200;
  private static final int MAX_MOVES_PER_ANSWER = 400;
  private static final int MAX_CAUSE_LENGTH = 300;

  private final Ledger ledger;

  public MoveExecutor(Ledger ledger) {
    this.ledger = ledger;
  }

  /** Returns the move that this starts, or no move if there is nothing to give. */
  public Moves debit(Debit debit) {
    AssetLedger asset = ledger.find(debit.getAsset());
    if (asset == null || asset.isHalted()) {
      return Moves.getDefaultInstance();
    }
    String account = debit.getAccount();
    BigInteger amount = asset.freeOf(account);
    if (!account.equals(Names.FEES)) {
      amount = amount.min(LogAmounts.decode(debit.getAmount())).max(BigInteger.ZERO);
    }
    if (amount.signum() == 0
        || asset.channel(debit.getDestination()).pending.size() >= MAX_PENDING) {
      return Moves.getDefaultInstance();
    }
    MoveChannel channel = asset.channel(debit.getDestination());
    Move move = MoveChannel.next(channel.debited(), account, amount);
    asset.obtain(account).moveOut(amount);
    channel.pending.add(move);
    asset.channelsChanged();
    return describe(asset, debit.getDestination()).addMoves(move).build();
  }

  public ChannelResult credit(Moves moves) {
    if (!Names.isAsset(moves.getAsset())) {
      return ChannelResult.getDefaultInstance();
    }
    AssetLedger asset = ledger.obtain(moves.getAsset());
    MoveChannel channel = asset.channel(moves.getPeer());
    if (moves.getConfirmed() > channel.credited.getMoves()) {
      asset.halt("a credit from partition " + moves.getPeer() + " has been lost");
    }
    for (Move move : moves.getMovesList()) {
      if (!asset.isHalted() && !credit(asset, channel, move)) {
        asset.halt("a credit from partition " + moves.getPeer() + " has no debit");
      }
    }
    return ChannelResult.newBuilder()
        .setCredited(channel.credited)
        .setHalted(asset.isHalted())
        .build();
  }

  /** Credits a move if it is the next. Returns false if it contradicts those already credited. */
  private static boolean credit(AssetLedger asset, MoveChannel channel, Move move) {
    long ahead = move.getPosition().getMoves() - channel.credited.getMoves();
    if (ahead != 1) {
      return ahead != 0 || move.getPosition().equals(channel.credited);
    }
    BigInteger amount = LogAmounts.decode(move.getAmount());
    if (!isPossible(asset, move.getAccount(), amount)
        || !move.equals(MoveChannel.next(channel.credited, move.getAccount(), amount))) {
      return false;
    }
    asset.obtain(move.getAccount()).moveOut(amount.negate());
    channel.credited = move.getPosition();
    return true;
  }

  /** Returns whether a debit could have led to this credit. No amount that passes can overflow. */
  private static boolean isPossible(AssetLedger asset, String account, BigInteger amount) {
    BigInteger movedIn =
        asset.channels.values().stream().map(MoveChannel::movedIn).reduce(amount, BigInteger::add);
    BigInteger most = AssetLedger.MAX_SUPPLY.shiftLeft(1);
    return movedIn.compareTo(most) <= 0
        && (account.equals(Names.FEES)
            ? asset.freeOf(account).add(amount).negate().compareTo(most) <= 0
            : Names.isAccount(account) && amount.signum() > 0);
  }

  public ChannelResult confirm(Confirmation confirmation) {
    if (!Names.isAsset(confirmation.getAsset())) {
      return ChannelResult.getDefaultInstance();
    }
    AssetLedger asset = ledger.obtain(confirmation.getAsset());
    MoveChannel channel = asset.channel(confirmation.getDestination());
    ChannelPosition credited = confirmation.getCredited();
    long fresh = credited.getMoves() - channel.confirmed.getMoves();
    if (fresh > channel.pending.size()
        || (fresh >= 0 && !credited.equals(after(channel, (int) fresh)))) {
      asset.halt("a credit on partition " + confirmation.getDestination() + " has no debit");
    } else if (fresh > 0) {
      for (int i = 0; i < fresh; i++) {
        channel.confirmed = channel.pending.remove().getPosition();
      }
      asset.channelsChanged();
    }
    return ChannelResult.newBuilder().setHalted(asset.isHalted()).build();
  }

  private static ChannelPosition after(MoveChannel channel, int pendingMoves) {
    return pendingMoves == 0
        ? channel.confirmed
        : channel.pending.stream().skip(pendingMoves - 1L).findFirst().orElseThrow().getPosition();
  }

  public PendingMoves pending(PendingMovesQuery query) {
    PendingMoves.Builder answer = PendingMoves.newBuilder();
    int room = MAX_MOVES_PER_ANSWER;
    for (AssetLedger asset : ledger.moving.values()) {
      for (Map.Entry<Integer, MoveChannel> entry : asset.channels.entrySet()) {
        var pending = entry.getValue().pending;
        if (pending.isEmpty() || query.getExceptList().contains(entry.getKey())) {
          continue;
        }
        int count = Math.min(pending.size(), Math.min(room, MAX_MOVES_PER_CREDIT));
        room -= count;
        answer.setMore(answer.getMore() || count < pending.size());
        if (count > 0) {
          answer.addChannels(
              describe(asset, entry.getKey()).addAllMoves(Iterables.limit(pending, count)));
        }
      }
    }
    return answer.build();
  }

  public void halt(AssetHalt halt) {
    if (Names.isAsset(halt.getAsset())) {
      ledger.obtain(halt.getAsset()).halt(Ascii.truncate(halt.getCause(), MAX_CAUSE_LENGTH, "..."));
    }
  }

  private static Moves.Builder describe(AssetLedger asset, int destination) {
    return Moves.newBuilder()
        .setAsset(asset.code)
        .setPeer(destination)
        .setConfirmed(asset.channel(destination).confirmed.getMoves());
  }
}

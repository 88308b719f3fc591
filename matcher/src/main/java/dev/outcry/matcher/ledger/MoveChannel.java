package dev.outcry.matcher.ledger;

import com.google.common.hash.Hashing;
import dev.outcry.log.LogAmounts;
import dev.outcry.log.v1.ChannelPosition;
import dev.outcry.log.v1.ChannelSummary;
import dev.outcry.log.v1.Move;
import dev.outcry.matcher.snapshot.FrozenState;
import dev.outcry.matcher.snapshot.SnapshotReader;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;

/** One asset's moves between this partition and one other, in both directions. */
final class MoveChannel {
  /** The outgoing moves that are debited and not confirmed, oldest first. */
  final Deque<Move> pending = new ArrayDeque<>();

  ChannelPosition confirmed = ChannelPosition.getDefaultInstance();
  ChannelPosition credited = ChannelPosition.getDefaultInstance();

  ChannelPosition debited() {
    return pending.isEmpty() ? confirmed : pending.getLast().getPosition();
  }

  /** Returns the move that follows a position. Both ends work this out, and must agree. */
  static Move next(ChannelPosition before, String account, BigInteger amount) {
    long digest =
        Hashing.sha256()
            .newHasher()
            .putLong(before.getDigest())
            .putString(account + "\n" + amount, StandardCharsets.UTF_8)
            .hash()
            .asLong();
    return Move.newBuilder()
        .setAccount(account)
        .setAmount(LogAmounts.encode(amount))
        .setPosition(
            ChannelPosition.newBuilder()
                .setMoves(before.getMoves() + 1)
                .setTotal(LogAmounts.encode(LogAmounts.decode(before.getTotal()).add(amount)))
                .setDigest(digest))
        .build();
  }

  /** Returns the credits less the debits. */
  BigInteger movedIn() {
    return LogAmounts.decode(credited.getTotal()).subtract(LogAmounts.decode(debited().getTotal()));
  }

  ChannelSummary summarize(int peer) {
    return ChannelSummary.newBuilder()
        .setPeer(peer)
        .setDebited(debited())
        .setConfirmed(confirmed)
        .setPending(LogAmounts.encode(LogAmounts.sum(pending, Move::getAmount)))
        .setCredited(credited)
        .build();
  }

  FrozenState freeze(int peer) {
    return FrozenState.inTurn(
        FrozenState.of(summarize(peer)), FrozenState.copyOf(pending, move -> move));
  }

  void restore(ChannelSummary saved, SnapshotReader in) {
    confirmed = saved.getConfirmed();
    credited = saved.getCredited();
    in.list(Move.parser(), pending::add);
  }
}

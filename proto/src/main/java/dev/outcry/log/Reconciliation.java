package dev.outcry.log;

import static dev.outcry.log.LogAmounts.decode;
import static dev.outcry.log.LogAmounts.format;
import static dev.outcry.log.LogAmounts.sum;

import dev.outcry.log.v1.AssetSummary;
import dev.outcry.log.v1.BalanceSums;
import dev.outcry.log.v1.ChannelPosition;
import dev.outcry.log.v1.ChannelSummary;
import dev.outcry.v1.AssetReconciliation;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Proves that an asset's money has been neither made nor lost, from two readings of every
 * partition. Trading need not pause, but the later reading must start after the earlier has ended.
 *
 * <p>Each partition's balances must equal its supply, plus its credits, less its debits. That alone
 * cannot see a credit that was lost or doubled, so each pair of partitions is checked too. A move
 * is debited, credited and confirmed in that order. So whatever the earlier reading shows as
 * credited, the later must show as debited, and whatever it shows as confirmed, as credited. Where
 * both ends have reached the same move, their totals and hashes must be equal.
 */
public final class Reconciliation {
  private static final int MAX_DIFFERENCES = 20;

  private final List<AssetSummary> earlier;
  private final List<AssetSummary> later;
  private final Set<String> differences = new LinkedHashSet<>();

  private Reconciliation(List<AssetSummary> earlier, List<AssetSummary> later) {
    this.earlier = earlier;
    this.later = later;
  }

  /** Takes each reading's summaries by partition. Sums are checked if the later one has them. */
  public static List<AssetReconciliation> of(
      List<List<AssetSummary>> earlier, List<List<AssetSummary>> later) {
    Map<String, List<AssetSummary>> before = byAsset(earlier);
    List<AssetReconciliation> assets = new ArrayList<>();
    byAsset(later)
        .forEach(
            (asset, after) ->
                assets.add(
                    new Reconciliation(before.getOrDefault(asset, blank(later.size())), after)
                        .check(asset)));
    return assets;
  }

  private static Map<String, List<AssetSummary>> byAsset(List<List<AssetSummary>> partitions) {
    Map<String, List<AssetSummary>> assets = new TreeMap<>();
    for (int partition = 0; partition < partitions.size(); partition++) {
      for (AssetSummary summary : partitions.get(partition)) {
        assets
            .computeIfAbsent(summary.getAsset(), asset -> blank(partitions.size()))
            .set(partition, summary);
      }
    }
    return assets;
  }

  private static List<AssetSummary> blank(int partitions) {
    return new ArrayList<>(Collections.nCopies(partitions, AssetSummary.getDefaultInstance()));
  }

  private AssetReconciliation check(String asset) {
    for (int partition = 0; partition < later.size(); partition++) {
      checkSums(partition);
      for (ChannelSummary channel : later.get(partition).getChannelsList()) {
        int peer = channel.getPeer();
        // A gateway that started before partitions were added cannot read the new ones.
        if (peer >= 0 && peer < later.size()) {
          checkChannel(partition, peer);
          checkChannel(peer, partition);
        }
      }
    }
    later.stream()
        .map(AssetSummary::getHaltCause)
        .filter(cause -> !cause.isEmpty())
        .findFirst()
        .ifPresent(cause -> differences.add("it was halted because " + cause));
    List<ChannelSummary> channels =
        later.stream().flatMap(summary -> summary.getChannelsList().stream()).toList();
    return AssetReconciliation.newBuilder()
        .setAsset(asset)
        .setSupply(format(sum(later, AssetSummary::getSupply)))
        .setFree(format(sum(later, summary -> summary.getSums().getFree())))
        .setHeld(format(sum(later, summary -> summary.getSums().getHeld())))
        .setInTransit(format(movedOut(channels)))
        .setMoves(channels.stream().mapToLong(channel -> channel.getDebited().getMoves()).sum())
        .addAllDifferences(differences.stream().limit(MAX_DIFFERENCES).toList())
        .build();
  }

  private static BigInteger movedOut(List<ChannelSummary> channels) {
    return sum(channels, channel -> channel.getDebited().getTotal())
        .subtract(sum(channels, channel -> channel.getCredited().getTotal()));
  }

  private void checkSums(int partition) {
    AssetSummary summary = later.get(partition);
    if (!summary.hasSums()) {
      return;
    }
    BalanceSums sums = summary.getSums();
    BigInteger movedOut = movedOut(summary.getChannelsList());
    BigInteger due = decode(summary.getSupply()).subtract(movedOut);
    BigInteger found = decode(sums.getFree()).add(decode(sums.getHeld()));
    require(
        found.equals(due),
        "the balances on partition %s add up to %s, but its movements and moves to %s",
        partition,
        format(found),
        format(due));
    require(
        decode(sums.getMovedOut()).equals(movedOut),
        "the accounts on partition %s have moved %s out, but its moves add up to %s",
        partition,
        format(decode(sums.getMovedOut())),
        format(movedOut));
    require(
        sums.getUnsoundAccount().isEmpty(),
        "on partition %s, the account %s is negative, or holds other than its orders need",
        partition,
        sums.getUnsoundAccount());
  }

  private void checkChannel(int source, int destination) {
    ChannelSummary sentBefore = channel(earlier, source, destination);
    ChannelSummary sent = channel(later, source, destination);
    ChannelPosition creditedBefore = channel(earlier, destination, source).getCredited();
    ChannelPosition credited = channel(later, destination, source).getCredited();
    String moves = "moves from partition " + source + " to " + destination;
    require(
        creditedBefore.getMoves() <= sent.getDebited().getMoves(),
        "a credit has no debit: of the %s, %s are credited but %s debited",
        moves,
        new Described(creditedBefore),
        new Described(sent.getDebited()));
    require(
        sentBefore.getConfirmed().getMoves() <= credited.getMoves(),
        "a credit is lost: of the %s, %s are confirmed but %s credited",
        moves,
        new Described(sentBefore.getConfirmed()),
        new Described(credited));
    require(
        decode(sent.getDebited().getTotal())
            .equals(decode(sent.getConfirmed().getTotal()).add(decode(sent.getPending()))),
        "the confirmed and the pending %s do not add up to their debits",
        moves);
    List<ChannelPosition> debits =
        Stream.of(sentBefore, sent)
            .flatMap(end -> Stream.of(end.getDebited(), end.getConfirmed()))
            .toList();
    for (ChannelPosition credit : List.of(creditedBefore, credited)) {
      for (ChannelPosition debit : debits) {
        require(
            credit.getMoves() != debit.getMoves() || credit.equals(debit),
            "the credits of the %s, %s, are not their debits, %s",
            moves,
            new Described(credit),
            new Described(debit));
      }
    }
  }

  private static ChannelSummary channel(List<AssetSummary> reading, int partition, int peer) {
    return reading.get(partition).getChannelsList().stream()
        .filter(channel -> channel.getPeer() == peer)
        .findFirst()
        .orElse(ChannelSummary.getDefaultInstance());
  }

  /** Puts a position into words, but only if a message needs them. */
  private record Described(ChannelPosition position) {
    @Override
    public String toString() {
      return position.getMoves() + " (worth " + format(decode(position.getTotal())) + ")";
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a new dependency.
  private void require(boolean holds, String otherwise, Object... details) {
    if (!holds) {
      differences.add(otherwise.formatted(details));
    }
  }
}

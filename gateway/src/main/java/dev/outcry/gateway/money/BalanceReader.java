package dev.outcry.gateway.money;

import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.BalanceTotals;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Result;
import dev.outcry.log.v1.Share;
import dev.outcry.log.v1.Shares;
import dev.outcry.log.v1.SharesQuery;
import dev.outcry.v1.Balance;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/**
 * Reads accounts' balances from all partitions, with no pause in trading.
 *
 * <p>The partitions answer at different moments. If money moved between two answers, it could show
 * as held on both. So an account is read until its count of debits and credits is the same twice
 * running, or is zero.
 */
public final class BalanceReader {
  /** So many of the longest names fit in a command. */
  public static final int MAX_ACCOUNTS = 200;

  private static final int MAX_READS = 20;

  private final UnaryCallSender calls;
  private final SymbolDirectory directory;

  BalanceReader(UnaryCallSender calls, SymbolDirectory directory) {
    this.calls = calls;
    this.directory = directory;
  }

  public CompletableFuture<List<Balance>> read(String account) {
    List<Balance> balances = new ArrayList<>();
    return read(List.of(account), MAX_READS, (name, found) -> balances.addAll(found))
        .thenApply(done -> balances);
  }

  /**
   * Passes on each account's balances as soon as they are known. Fails once this many readings in a
   * row have settled no account.
   */
  public CompletableFuture<Void> read(
      List<String> accounts, int patience, BiConsumer<String, List<Balance>> out) {
    return directory
        .having(known -> !known.assets().isEmpty())
        .thenCompose(
            known -> {
              if (!known.assets().isEmpty()) {
                return read(accounts, new HashMap<>(), patience, 0, out);
              }
              // The matchers may be of a release that has no money, so they are not asked.
              accounts.forEach(account -> out.accept(account, List.of()));
              return CompletableFuture.completedFuture(null);
            });
  }

  private CompletableFuture<Void> read(
      List<String> accounts,
      Map<String, Long> movesSeen,
      int patience,
      int fruitless,
      BiConsumer<String, List<Balance>> out) {
    if (accounts.isEmpty()) {
      return CompletableFuture.completedFuture(null);
    }
    if (fruitless == patience) {
      throw Status.UNAVAILABLE
          .withDescription("the account's money keeps moving between partitions: try again")
          .asRuntimeException();
    }
    return calls
        .callAll(Command.newBuilder().setShares(SharesQuery.newBuilder().addAllAccounts(accounts)))
        .thenCompose(
            results -> {
              List<Shares> answers = results.stream().map(Result::getShares).toList();
              List<String> again = tellSteady(accounts, answers, movesSeen, out);
              return read(
                  again,
                  movesSeen,
                  patience,
                  again.size() < accounts.size() ? 0 : fruitless + 1,
                  out);
            });
  }

  /** Returns the accounts that must be read again. */
  private static List<String> tellSteady(
      List<String> accounts,
      List<Shares> answers,
      Map<String, Long> movesSeen,
      BiConsumer<String, List<Balance>> out) {
    int answered = answers.stream().mapToInt(Shares::getAccounts).min().orElseThrow();
    Map<String, List<Share>> byAccount =
        answers.stream()
            .flatMap(answer -> answer.getSharesList().stream())
            .collect(Collectors.groupingBy(Share::getAccount));
    List<String> again = new ArrayList<>();
    for (String account : accounts.subList(0, answered)) {
      List<Share> shares = byAccount.getOrDefault(account, List.of());
      long moves = shares.stream().mapToLong(Share::getMoves).sum();
      if (moves == movesSeen.getOrDefault(account, 0L)) {
        out.accept(account, BalanceTotals.of(shares));
      } else {
        movesSeen.put(account, moves);
        again.add(account);
      }
    }
    again.addAll(accounts.subList(answered, accounts.size()));
    return again;
  }
}

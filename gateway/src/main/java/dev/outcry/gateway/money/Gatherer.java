package dev.outcry.gateway.money;

import com.google.common.collect.Maps;
import dev.outcry.gateway.money.GatherPlan.Verdict;
import dev.outcry.log.LogAmounts;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Debit;
import dev.outcry.log.v1.Exhausted;
import dev.outcry.log.v1.Moves;
import dev.outcry.log.v1.Need;
import dev.outcry.log.v1.Result;
import dev.outcry.log.v1.Share;
import dev.outcry.log.v1.SharesQuery;
import dev.outcry.runtime.Meters;
import io.micrometer.core.instrument.Counter;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Brings an account's money to the partition where a request lacks it.
 *
 * <p>The work goes in rounds. A round reads the account's share on every partition, and then moves
 * money to at most one of them. Each account and asset has one round at a time, so this gateway's
 * moves never hide money from its own readings. Every refusal, or run of refusals on a stream,
 * takes a new reading. Remembering that an account is empty would be cheaper, but would refuse an
 * order that follows a deposit made through another gateway.
 */
public final class Gatherer {
  /** Bounds the calls in flight, which must stay under {@code UnaryCallSender}'s limit. */
  private static final int MAX_RUNNING = 512;

  /**
   * A request gets this many gathers, and a gather this many rounds. If it is still short then, the
   * account's other requests are taking the money first, and it is refused as out of reach.
   */
  private static final int MAX_TRIES = 4;

  /** After this many refused rounds in quick succession, a gather runs only once in each period. */
  private static final int FLOOD_ROUNDS = 3;

  /**
   * Bounds the work that an account with no money causes. All such gathers start together, at
   * multiples of this, so that their commands share records in the log.
   */
  private static final long PERIOD_NS = TimeUnit.MILLISECONDS.toNanos(50);

  private static final Counter WAITS =
      Meters.counter("gateway.funds.waits", "Requests that waited for money to be gathered");

  private final LedgerCalls calls;
  private final MoveCarrier carrier;
  private final Map<List<String>, Gather> gathers = new HashMap<>();
  private final Queue<Gather> ready = new ArrayDeque<>();
  private final Set<Gather> resting = new LinkedHashSet<>();
  private int running;
  private long nowNs;

  Gatherer(LedgerCalls calls, MoveCarrier carrier) {
    this.calls = calls;
    this.carrier = carrier;
  }

  /**
   * Gathers what a request needs, and what those behind it are forecast to need. {@code done} then
   * gets an {@link Exhausted} for each need that could not be met. A command that carries this mark
   * has its matcher refuse, and not ask again.
   *
   * @param attempt how often the first request has been short, counting from 1
   * @param urgent whether other accounts' requests may be waiting behind it
   */
  public void gather(
      int partition,
      List<Need> needs,
      int attempt,
      boolean urgent,
      Consumer<List<Exhausted>> done) {
    List<Exhausted> marks = new ArrayList<>();
    LedgerCalls.forAll(
        needs,
        (need, finished) -> {
          boolean lastTry = attempt >= MAX_TRIES && need.equals(needs.get(0));
          add(new Waiter(partition, need, lastTry, urgent, marks, finished));
        },
        () -> done.accept(marks));
  }

  private void add(Waiter waiter) {
    Need need = waiter.need;
    WAITS.increment();
    Gather gather =
        gathers.computeIfAbsent(
            List.of(need.getAccount(), need.getAsset()),
            key -> {
              Gather added = new Gather(need.getAccount(), need.getAsset());
              ready.add(added);
              return added;
            });
    gather.waiters.add(waiter);
    if (!gather.delays(waiter) && resting.remove(gather)) {
      ready.add(gather);
    }
  }

  boolean isResting() {
    return !resting.isEmpty();
  }

  void step(long timeNs) {
    nowNs = timeNs;
    while (isResting() && resting.iterator().next().restUntilNs <= nowNs) {
      Gather rested = resting.iterator().next();
      resting.remove(rested);
      rested.queue();
    }
    while (running < MAX_RUNNING && !ready.isEmpty()) {
      running++;
      ready.remove().read();
    }
  }

  private static final class Waiter {
    final int partition;
    final Need need;
    final boolean lastTry;
    final boolean urgent;
    final List<Exhausted> marks;
    final Runnable done;
    int rounds;

    Waiter(
        int partition,
        Need need,
        boolean lastTry,
        boolean urgent,
        List<Exhausted> marks,
        Runnable done) {
      this.partition = partition;
      this.need = need;
      this.lastTry = lastTry;
      this.marks = marks;
      this.urgent = urgent;
      this.done = done;
    }
  }

  /**
   * The requests that wait for one account's money in one asset. It is ready, running or resting.
   */
  private final class Gather {
    final String account;
    final String asset;
    final Set<Waiter> waiters = new LinkedHashSet<>();
    long restUntilNs;
    boolean refused;
    int refusedRounds;

    Gather(String account, String asset) {
      this.account = account;
      this.asset = asset;
    }

    void read() {
      refused = false;
      Map<Integer, List<Waiter>> served =
          waiters.stream()
              .collect(
                  Collectors.groupingBy(
                      waiter -> waiter.partition, LinkedHashMap::new, Collectors.toList()));
      var query = SharesQuery.newBuilder().addAccounts(account).setAsset(asset);
      calls.callEach(
          calls.all(),
          partition -> Command.newBuilder().setShares(query),
          answers -> plan(served, Maps.transformValues(answers, Gatherer::shareIn)));
    }

    /** Answers the requests that need no move, and then moves money for the oldest of the rest. */
    private void plan(Map<Integer, List<Waiter>> served, Map<Integer, Share> shares) {
      List<Runnable> moves = new ArrayList<>();
      served.forEach(
          (partition, group) -> {
            BigInteger needed = LogAmounts.sum(group, waiter -> waiter.need.getAmount());
            var plan = GatherPlan.of(account, shares, calls.all().size(), partition, needed);
            if (plan.isDone()) {
              answer(group, plan.verdict());
            } else {
              moves.add(() -> move(plan, partition, group));
            }
          });
      moves.stream().findFirst().orElse(this::endRound).run();
    }

    private void move(GatherPlan plan, int destination, List<Waiter> group) {
      List<Moves> arrived = new ArrayList<>();
      LedgerCalls.forAll(
          plan.debits().entrySet(),
          (donor, finished) -> take(donor, destination, arrived, finished),
          () -> {
            BigInteger amount = LogAmounts.sum(arrived, moves -> moves.getMoves(0).getAmount());
            if (plan.verdict() != Verdict.IN_TRANSIT
                && arrived.size() == plan.debits().size()
                && amount.compareTo(plan.least()) >= 0) {
              answer(group, plan.verdict());
              endRound();
            } else {
              group.forEach(waiter -> waiter.rounds++);
              answer(
                  group.stream().filter(waiter -> waiter.rounds == MAX_TRIES).toList(),
                  Verdict.OUT_OF_REACH);
              carrier.sweep(this::endRound);
            }
          });
    }

    private void take(
        Map.Entry<Integer, BigInteger> donor, int destination, List<Moves> arrived, Runnable done) {
      Debit.Builder debit =
          Debit.newBuilder()
              .setAccount(account)
              .setAsset(asset)
              .setDestination(destination)
              .setAmount(LogAmounts.encode(donor.getValue()));
      calls.call(
          donor.getKey(),
          Command.newBuilder().setDebit(debit),
          result -> {
            if (result == null || result.getDebited().getMovesCount() == 0) {
              done.run();
              return;
            }
            carrier.carry(
                donor.getKey(),
                result.getDebited(),
                credited -> {
                  if (credited) {
                    arrived.add(result.getDebited());
                  }
                  done.run();
                });
          });
    }

    private void answer(List<Waiter> group, Verdict verdict) {
      Exhausted mark =
          Exhausted.newBuilder()
              .setAccount(account)
              .setAsset(asset)
              .setOutOfReach(verdict != Verdict.EXHAUSTED)
              .build();
      for (Waiter waiter : group) {
        if (verdict != Verdict.ENOUGH || waiter.lastTry) {
          refused = true;
          waiter.marks.add(mark);
        }
        waiters.remove(waiter);
        waiter.done.run();
      }
    }

    private void endRound() {
      running--;
      refusedRounds = refused ? Math.min(refusedRounds + 1, FLOOD_ROUNDS) : 0;
      // It rests even with no waiter, which keeps its count for the account's next request.
      if (refused && waiters.stream().allMatch(this::delays)) {
        restUntilNs = (nowNs + PERIOD_NS * 3 / 2) / PERIOD_NS * PERIOD_NS;
        resting.add(this);
      } else {
        queue();
      }
    }

    boolean delays(Waiter waiter) {
      return refusedRounds == FLOOD_ROUNDS && !waiter.urgent;
    }

    void queue() {
      if (waiters.isEmpty()) {
        gathers.remove(List.of(account, asset));
      } else {
        ready.add(this);
      }
    }
  }

  private static Share shareIn(Result answer) {
    return answer.getShares().getSharesList().stream()
        .findFirst()
        .orElse(Share.getDefaultInstance());
  }
}

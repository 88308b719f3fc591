package dev.outcry.tests.faults;

import static dev.outcry.journal.kafka.JournalSettings.DEFAULT_PARTITIONS;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import dev.outcry.client.OutcryClient;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.Asset;
import dev.outcry.v1.AssetReconciliation;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Report;
import dev.outcry.wire.Names;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * A trial's money. Some accounts have too little for their orders in every symbol at once, so money
 * keeps moving between partitions. Movements and reconciliations go on through the faults.
 */
final class MoneyTrial implements Load.Observer, AutoCloseable {
  /** The sizes of a trial's money. */
  record Totals(int movements, long moves, int reconciliations) {}

  private static final String QUOTE = "USD";
  private static final ImmutableList<String> ACCOUNTS =
      ImmutableList.copyOf(Iterables.concat(Load.ACCOUNTS, ShortAccountsFlow.ACCOUNTS));

  /** What a short account has. An order needs about 500 of the quote, or 5 of a base. */
  private static final ImmutableMap<String, Integer> FUNDS =
      ImmutableMap.of(QUOTE, 2500, "GOLD", 15, "SILVER", 15);

  /** Every account has had some of every asset, and the venue has its fees. */
  static final int BALANCES = ACCOUNTS.size() * FUNDS.size() + 1;

  private static final int BURSTS_PER_MOVEMENT = 3;
  private static final int BURSTS_PER_RECONCILIATION = 25;

  private final OutcryClient client;
  private final Map<String, Instrument> funded = new HashMap<>();
  private final ExpectedBalances expected = new ExpectedBalances();
  private final MovementLoad movements;
  private final AtomicInteger reconciliations = new AtomicInteger();
  private final List<Worker> workers = new ArrayList<>();
  private final CompletableFuture<Void> failed;
  private volatile boolean stopping;

  /** Lists the assets, and funds the accounts. A check that fails later completes the future. */
  MoneyTrial(OutcryClient client, Load.Settings settings, CompletableFuture<Void> failed) {
    this.client = client;
    this.failed = failed;
    FUNDS.keySet().forEach(code -> client.putAsset(Asset.newBuilder().setCode(code).build()));
    for (Instrument terms : instruments()) {
      if (!terms.getQuote().isEmpty()) {
        funded.put(terms.getSymbol(), terms);
      }
    }
    movements = new MovementLoad(client.treasury(), expected, FUNDS, settings.seed());
    repeat("movements", settings.burst().multipliedBy(BURSTS_PER_MOVEMENT), movements::makeNext);
    repeat(
        "reconciliations",
        settings.burst().multipliedBy(BURSTS_PER_RECONCILIATION),
        this::checkWhileTrading);
  }

  /** Returns one instrument for each partition. All but the last are funded, and share a quote. */
  static List<Instrument> instruments() {
    return IntStream.range(0, DEFAULT_PARTITIONS).mapToObj(MoneyTrial::instrument).toList();
  }

  private static Instrument instrument(int n) {
    Instrument.Builder terms = Load.terms("S" + n).toBuilder();
    if (n < DEFAULT_PARTITIONS - 1) {
      terms.setBase(n % 2 == 0 ? "GOLD" : "SILVER").setQuote(QUOTE);
      terms.setMakerFeePpm(-7).setTakerFeePpm(20 + n);
    }
    return terms.build();
  }

  private void repeat(String name, Duration pause, Runnable step) {
    Worker worker = Platform.LOCAL.newWorker(name, failed);
    workers.add(worker);
    worker.start(
        () -> {
          if (!stopping) {
            step.run();
          }
          return pause;
        },
        () -> {});
  }

  @Override
  public void onReport(Report report) {
    Instrument terms = funded.get(report.getOrder().getSymbol());
    if (terms != null && report.hasFill()) {
      expected.addFill(terms, report.getOrder(), report.getFill());
    }
  }

  private void checkWhileTrading() {
    reconcile();
    String account = ACCOUNTS.get(reconciliations.incrementAndGet() % ACCOUNTS.size());
    client.account(account).balances().forEach(balance -> assertNotNegative(account, balance));
  }

  private List<AssetReconciliation> reconcile() {
    List<AssetReconciliation> assets = client.treasury().reconcile();
    assertThat(assets)
        .extracting(AssetReconciliation::getAsset)
        .containsExactlyInAnyOrderElementsOf(FUNDS.keySet());
    for (AssetReconciliation asset : assets) {
      assertThat(asset.getDifferencesList()).as("the differences in %s", asset).isEmpty();
      assertThat(sum(asset.getFree(), asset.getHeld()).add(new BigDecimal(asset.getInTransit())))
          .as("the parts of %s", asset)
          .isEqualByComparingTo(asset.getSupply());
    }
    return assets;
  }

  /** Ends the movements, and fails unless all money is where the drill's own count has it. */
  Totals judge() {
    stopping = true;
    workers.forEach(this::awaitStep);
    List<AssetReconciliation> assets =
        Exchange.patiently("no money in transit")
            .until(
                this::reconcile, all -> all.stream().allMatch(a -> a.getInTransit().equals("0")));
    for (AssetReconciliation asset : assets) {
      assertThat(new BigDecimal(asset.getSupply()))
          .as("the supply of %s", asset.getAsset())
          .isEqualByComparingTo(expected.supply(asset.getAsset()));
    }
    ACCOUNTS.forEach(this::countLiveOrders);
    ACCOUNTS.forEach(this::checkBalances);
    checkBalances(Names.FEES);
    long moves = assets.stream().mapToLong(AssetReconciliation::getMoves).sum();
    return new Totals(movements.count(), moves, reconciliations.get());
  }

  /** Waits for the step under way. Closing would interrupt it, and leave a movement in doubt. */
  private void awaitStep(Worker worker) {
    CompletableFuture.anyOf(failed, CompletableFuture.runAsync(() -> {}, worker)).join();
  }

  private void countLiveOrders(String account) {
    client.account(account).openOrders().stream()
        .filter(order -> funded.containsKey(order.getSymbol()))
        .forEach(order -> expected.addLiveOrder(funded.get(order.getSymbol()), order));
  }

  private void checkBalances(String account) {
    for (String asset : FUNDS.keySet()) {
      Balance balance = client.account(account).balance(asset);
      assertNotNegative(account, balance);
      assertThat(sum(balance.getFree(), balance.getHeld()))
          .as("all the %s of %s", asset, account)
          .isEqualByComparingTo(expected.total(account, asset));
      assertThat(new BigDecimal(balance.getHeld()))
          .as("the held %s of %s", asset, account)
          .isEqualByComparingTo(expected.held(account, asset));
    }
  }

  private static void assertNotNegative(String account, Balance balance) {
    assertThat(List.of(balance.getFree(), balance.getHeld()))
        .as("the free and held %s of %s", balance.getAsset(), account)
        .noneMatch(amount -> amount.startsWith("-"));
  }

  private static BigDecimal sum(String amount, String another) {
    return new BigDecimal(amount).add(new BigDecimal(another));
  }

  @Override
  public void close() {
    workers.forEach(Worker::close);
  }
}

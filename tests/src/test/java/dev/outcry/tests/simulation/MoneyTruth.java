package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;
import static java.math.BigDecimal.ZERO;

import dev.outcry.log.v1.MovementResult;
import dev.outcry.v1.AssetReconciliation;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.Order;
import dev.outcry.v1.Report;
import dev.outcry.v1.Side;
import dev.outcry.wire.Amounts;
import dev.outcry.wire.Names;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Each account's money, worked out from its movements and reports alone, with no partitions. */
final class MoneyTruth {
  static final List<String> ASSETS = List.of("GOLD", "USD");

  private static final int TAKER_PPM = 2500;

  private record Holding(String account, String asset) {}

  private final Map<Holding, BigDecimal> totals = new HashMap<>();
  private final Map<Holding, BigDecimal> held = new HashMap<>();
  private final Map<List<Object>, BigDecimal> orderHolds = new HashMap<>();
  private final Set<List<Object>> applied = new HashSet<>();

  static Instrument termsOf(String symbol) {
    Instrument.Builder terms = Instrument.newBuilder().setSymbol(symbol);
    return isFunded(symbol)
        ? terms
            .setBase("GOLD")
            .setQuote("USD")
            .setMakerFeePpm(-1000)
            .setTakerFeePpm(TAKER_PPM)
            .build()
        : terms.build();
  }

  private static boolean isFunded(String symbol) {
    return !symbol.equals("PLAIN");
  }

  void read(Report report) {
    Order order = report.getOrder();
    if (!isFunded(order.getSymbol())) {
      return;
    }
    String account = order.getAccount();
    boolean buys = order.getSide() == Side.SIDE_BUY;
    BigDecimal hold =
        buys
            ? BigDecimal.valueOf(order.getPrice() * order.getOpen() * (1_000_000 + TAKER_PPM), 6)
            : BigDecimal.valueOf(order.getOpen());
    BigDecimal before = orderHolds.put(List.of(account, order.getOrderId()), hold);
    add(held, account, buys ? "USD" : "GOLD", before == null ? hold : hold.subtract(before));
    if (report.hasFill()) {
      long bought = report.getFill().getQuantity() * (buys ? 1 : -1);
      BigDecimal fee = new BigDecimal(report.getFill().getFee());
      add(totals, account, "GOLD", BigDecimal.valueOf(bought));
      add(
          totals,
          account,
          "USD",
          BigDecimal.valueOf(-bought * report.getFill().getPrice()).subtract(fee));
      add(totals, Names.FEES, "USD", fee);
    }
  }

  void read(MovementResult result) {
    if (!result.hasApplied()) {
      return;
    }
    Movement movement = result.getApplied();
    check(
        applied.add(List.of(movement.getId(), movement.getKind())),
        "a movement ran twice",
        movement);
    String account = movement.getAccount();
    String asset = movement.getAsset();
    BigDecimal amount = new BigDecimal(movement.getAmount());
    switch (movement.getKind()) {
      case MOVEMENT_KIND_DEPOSIT -> add(totals, account, asset, amount);
      case MOVEMENT_KIND_WITHDRAWAL -> add(totals, account, asset, amount.negate());
      case MOVEMENT_KIND_TRANSFER -> {
        add(totals, account, asset, amount.negate());
        add(totals, movement.getToAccount(), asset, amount);
      }
      case MOVEMENT_KIND_PENDING_WITHDRAWAL -> add(held, account, asset, amount);
      case MOVEMENT_KIND_VOID_WITHDRAWAL -> add(held, account, asset, amount.negate());
      default -> {
        add(held, account, asset, amount.negate());
        add(totals, account, asset, amount.negate());
      }
    }
  }

  boolean wasApplied(Movement movement) {
    return applied.contains(List.of(movement.getId(), movement.getKind()));
  }

  List<Balance> balances(String account) {
    return ASSETS.stream()
        .map(asset -> new Holding(account, asset))
        .filter(holding -> totals.getOrDefault(holding, ZERO).signum() != 0)
        .map(
            holding ->
                Balance.newBuilder()
                    .setAsset(holding.asset)
                    .setFree(Amounts.format(free(holding)))
                    .setHeld(Amounts.format(held.getOrDefault(holding, ZERO)))
                    .build())
        .toList();
  }

  /** Checks what the partitions hold at one moment. */
  void compare(List<AssetReconciliation> assets) {
    for (AssetReconciliation asset : assets) {
      BigDecimal found =
          new BigDecimal(asset.getFree())
              .add(new BigDecimal(asset.getHeld()))
              .add(new BigDecimal(asset.getInTransit()));
      check(
          asset.getDifferencesCount() == 0 && found.compareTo(sum(totals, asset.getAsset())) == 0,
          "money was made or lost",
          asset);
      check(
          new BigDecimal(asset.getHeld()).compareTo(sum(held, asset.getAsset())) == 0,
          "held money is not what the live orders and withdrawals need",
          asset);
    }
    for (Map<Holding, BigDecimal> amounts : List.of(totals, held)) {
      amounts
          .keySet()
          .forEach(each -> check(free(each).signum() >= 0, "money was spent twice", each));
    }
  }

  private BigDecimal free(Holding holding) {
    return totals.getOrDefault(holding, ZERO).subtract(held.getOrDefault(holding, ZERO));
  }

  private static BigDecimal sum(Map<Holding, BigDecimal> amounts, String asset) {
    return amounts.entrySet().stream()
        .filter(entry -> entry.getKey().asset.equals(asset))
        .map(Map.Entry::getValue)
        .reduce(ZERO, BigDecimal::add);
  }

  private static void add(
      Map<Holding, BigDecimal> amounts, String account, String asset, BigDecimal amount) {
    amounts.merge(new Holding(account, asset), amount, BigDecimal::add);
  }
}

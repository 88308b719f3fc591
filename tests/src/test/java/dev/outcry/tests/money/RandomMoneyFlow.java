package dev.outcry.tests.money;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.v1.Allocation;
import dev.outcry.v1.Amend;
import dev.outcry.v1.Asset;
import dev.outcry.v1.AssetReconciliation;
import dev.outcry.v1.Balance;
import dev.outcry.v1.FeeRates;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.Phase;
import dev.outcry.v1.Place;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Replace;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Gives a venue and a {@link SingleLedger} the same seeded rows, with money that is short, and
 * expects the same answers.
 */
final class RandomMoneyFlow {
  final SingleLedger model = new SingleLedger();
  final Set<RejectReason> reasons = EnumSet.noneOf(RejectReason.class);

  private final long seed;
  private final Random random;
  private final MoneyVenue venue;
  private final List<Asset> assets = new ArrayList<>();
  private final List<Instrument> instruments = new ArrayList<>();
  private final List<String> accounts;
  private final List<Movement> movements = new ArrayList<>();
  private int row;

  /** Lists assets and instruments whose names start with the prefix, and funds the accounts. */
  RandomMoneyFlow(long seed, MoneyVenue venue, String prefix) {
    this.seed = seed;
    this.venue = venue;
    random = new Random(new SplittableRandom(seed).nextLong());
    accounts = Stream.of("ann", "bob", "cy").map(name -> prefix + name).toList();
    for (int scale : new int[] {2, 18, 0}) {
      Asset asset = Asset.newBuilder().setCode(prefix + assets.size()).setScale(scale).build();
      assets.add(asset);
      model.putAsset(asset);
      venue.putAsset(asset);
    }
    // Prices are near 1 at every scale. Fees in the last two have more than 18 places.
    list(1, 0, Instrument.newBuilder().setPriceScale(2).setTick(1).setLot(1));
    list(
        2,
        0,
        Instrument.newBuilder()
            .setPriceScale(2)
            .setTick(1)
            .setLot(2)
            .setAllocation(Allocation.ALLOCATION_PRO_RATA));
    list(
        1,
        0,
        Instrument.newBuilder()
            .setPriceScale(8)
            .setTick(1_000_003)
            .setQuantityScale(7)
            .setLot(10_000_019));
    list(
        2,
        1,
        Instrument.newBuilder()
            .setPriceScale(9)
            .setTick(10_000_019)
            .setQuantityScale(9)
            .setLot(300_000_007));
    for (String account : accounts) {
      assets.forEach(
          asset ->
              move(
                  movement(MovementKind.MOVEMENT_KIND_DEPOSIT, asset)
                      .setAccount(account)
                      .setAmount("60")));
    }
  }

  private void list(int base, int quote, Instrument.Builder terms) {
    // No daily close may fall within the test, since the model has no clock.
    LocalTime close = LocalTime.now(ZoneOffset.UTC).plusHours(12).truncatedTo(ChronoUnit.MINUTES);
    terms
        .setSymbol(accounts.get(0) + instruments.size())
        .setBase(assets.get(base).getCode())
        .setQuote(assets.get(quote).getCode())
        .setDailyClose(close.toString())
        .setMakerFeePpm(-133)
        .setTakerFeePpm(2_777);
    instruments.add(terms.build());
    both(each -> each.putInstrument(terms.build()), terms);
  }

  void run(int rows, int compareEvery) {
    for (row = 1; row <= rows; row++) {
      step();
      if (row % compareEvery == 0 || row == rows) {
        Stream.concat(accounts.stream(), Stream.of("_fees"))
            .forEach(account -> both(each -> ours(each.balances(account)), account));
      }
    }
  }

  /** Checks the venue's own reconciliation against the model, and returns the number of moves. */
  long check(List<AssetReconciliation> reconciled) {
    var found = reconciled.stream().filter(asset -> isOurs(asset.getAsset())).toList();
    assertThat(found).hasSameSizeAs(assets);
    for (AssetReconciliation asset : found) {
      assertThat(asset.getDifferencesList()).isEmpty();
      assertThat(asset.getInTransit()).isEqualTo("0");
      assertThat(model.supply(asset.getAsset()))
          .isEqualByComparingTo(asset.getSupply())
          .isEqualByComparingTo(
              new BigDecimal(asset.getFree()).add(new BigDecimal(asset.getHeld())));
    }
    return found.stream().mapToLong(AssetReconciliation::getMoves).sum();
  }

  private List<Balance> ours(List<Balance> balances) {
    return balances.stream().filter(balance -> isOurs(balance.getAsset())).toList();
  }

  private boolean isOurs(String code) {
    return assets.stream().anyMatch(asset -> asset.getCode().equals(code));
  }

  private void step() {
    Instrument terms = pick(instruments);
    String symbol = terms.getSymbol();
    String account = pick(accounts);
    int kind = random.nextInt(200);
    if (kind < 160) {
      Request request = request(terms).setSymbol(symbol).setAccount(account).build();
      reasons.add(both(each -> each.submit(request), request).reason());
    } else if (kind < 186) {
      int recent = movements.size() - 1 - random.nextInt(4);
      move(oneIn(3) ? again(oneIn(4) ? pick(movements) : movements.get(recent)) : newMovement());
    } else if (kind < 190) {
      FeeRates rates = oneIn(4) ? null : rates();
      both(each -> each.setFees(symbol, account, rates), rates);
    } else if (kind < 196) {
      FeeRates rates = rates();
      Instrument changed =
          terms.toBuilder()
              .setMakerFeePpm(rates.getMakerFeePpm())
              .setTakerFeePpm(rates.getTakerFeePpm())
              .build();
      both(each -> each.putInstrument(changed), changed);
    } else if (kind < 199 || !oneIn(4)) {
      boolean suspend = oneIn(8);
      List.of(model, venue).forEach(each -> each.setSuspended(account, suspend));
    } else {
      List.of(model, venue).forEach(each -> each.delist(symbol));
    }
  }

  private Request.Builder request(Instrument terms) {
    Request.Builder request = Request.newBuilder();
    long id = random.nextInt(8);
    switch (random.nextInt(20)) {
      case 0, 1 -> request.getCancelBuilder().setOrderId(id);
      case 2 -> request.getReduceBuilder().setOrderId(id).setQuantity(terms.getLot());
      case 3, 4 -> {
        Amend.Builder amend = request.getAmendBuilder().setOrderId(id);
        if (oneIn(2)) {
          amend.setPrice(price(terms));
        } else {
          amend.setQuantity(quantity(terms));
        }
      }
      case 5 -> {
        Replace.Builder replace = request.getReplaceBuilder().setOrderId(id).setSide(side());
        if (oneIn(2)) {
          replace.setQuantity(quantity(terms));
        }
      }
      case 6 -> {
        if (oneIn(3)) {
          request.getMassCancelBuilder().setSide(side());
        } else {
          request.setSetPhase(
              oneIn(4)
                  ? pick(
                      List.of(
                          Phase.PHASE_AUCTION,
                          Phase.PHASE_AUCTION,
                          Phase.PHASE_CLOSE,
                          Phase.PHASE_HALT))
                  : Phase.PHASE_OPEN);
        }
      }
      default -> request.setPlace(place(terms).setOrderId(id));
    }
    return request;
  }

  private Place.Builder place(Instrument terms) {
    Place.Builder place =
        Place.newBuilder()
            .setTimeInForce(TimeInForce.TIME_IN_FORCE_GTC)
            .setSelfTradePreventionValue(oneIn(2) ? 1 : 1 + random.nextInt(5));
    if (oneIn(12)) {
      String spend = BigDecimal.valueOf(1 + random.nextInt(9_000), 3).toPlainString();
      return place.setSide(Side.SIDE_BUY).setType(OrderType.ORDER_TYPE_MARKET).setSpend(spend);
    }
    place.setSide(side()).setQuantity(quantity(terms));
    if (oneIn(5)) {
      place.setType(OrderType.ORDER_TYPE_MARKET);
    } else {
      place.setPrice(price(terms));
    }
    switch (random.nextInt(10)) {
      case 0 -> place.setTimeInForce(TimeInForce.TIME_IN_FORCE_IOC);
      case 1 -> place.setTimeInForce(TimeInForce.TIME_IN_FORCE_FOK);
      case 2 -> place.setTimeInForce(TimeInForce.TIME_IN_FORCE_DAY);
      case 3 -> place.setDisplay(terms.getLot() * (1 + random.nextInt(3)));
      case 4, 5 -> place.setStopPrice(price(terms));
      case 6 -> place.setPostOnly(true);
      default -> {}
    }
    return place;
  }

  private Movement.Builder newMovement() {
    Asset asset = pick(assets);
    MovementKind kind = MovementKind.forNumber(Math.max(1, random.nextInt(5)));
    String account = oneIn(6) ? "_fees" : pick(accounts);
    // All that is free, and a little more, are the amounts that a partition would get wrong.
    BigDecimal all =
        model.free(account, asset.getCode()).setScale(asset.getScale(), RoundingMode.DOWN);
    BigDecimal amount =
        switch (random.nextInt(12)) {
          case 0, 1 -> all;
          case 2, 3 -> all.add(BigDecimal.ONE.movePointLeft(asset.getScale()));
          case 4 -> pick(List.of(BigDecimal.ZERO, new BigDecimal("0.125"), new BigDecimal("1e19")));
          default -> BigDecimal.valueOf(1 + random.nextInt(30));
        };
    Movement.Builder movement =
        movement(kind, asset).setAccount(account).setAmount(amount.toPlainString());
    if (kind == MovementKind.MOVEMENT_KIND_TRANSFER) {
      movement.setToAccount(pick(accounts));
    }
    return oneIn(40) ? movement.setAsset("UNLISTED") : movement;
  }

  private Movement.Builder again(Movement earlier) {
    Movement.Builder movement = earlier.toBuilder();
    if (earlier.getKindValue() >= MovementKind.MOVEMENT_KIND_PENDING_WITHDRAWAL_VALUE || oneIn(6)) {
      return movement.clearToAccount().setKindValue(4 + random.nextInt(3));
    }
    return oneIn(2) ? movement : movement.setAmount("7.00");
  }

  private Movement.Builder movement(MovementKind kind, Asset asset) {
    return Movement.newBuilder()
        .setKind(kind)
        .setAsset(asset.getCode())
        .setId("m" + movements.size());
  }

  private void move(Movement.Builder terms) {
    Movement movement = terms.build();
    movements.add(movement);
    reasons.add(both(each -> each.submit(movement), movement).getRejectReason());
  }

  private <T> T both(Function<MoneyVenue, T> call, Object what) {
    T expected = call.apply(model);
    assertThat(call.apply(venue))
        .as(() -> "seed %s, row %s: %s".formatted(seed, row, what))
        .isEqualTo(expected);
    return expected;
  }

  private FeeRates rates() {
    return FeeRates.newBuilder()
        .setMakerFeePpm(pick(List.of(-7_001, -133, 0, 997, 30_011)))
        .setTakerFeePpm(pick(List.of(-1, 0, 133, 2_777, 7_001, 20_003)))
        .build();
  }

  private long price(Instrument terms) {
    return terms.getTick() * (97 + random.nextInt(7));
  }

  private long quantity(Instrument terms) {
    return terms.getLot() * (1 + random.nextInt(oneIn(4) ? 28 : 10));
  }

  private Side side() {
    return oneIn(2) ? Side.SIDE_BUY : Side.SIDE_SELL;
  }

  private boolean oneIn(int n) {
    return random.nextInt(n) == 0;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}

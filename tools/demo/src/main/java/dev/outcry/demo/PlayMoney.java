package dev.outcry.demo;

import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.Treasury;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.SubmitMovementResponse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lists the demo's funded instruments, and deposits invented money to trade them with. This is
 * apart from {@link SimulatedTraders}, which may also run on an exchange whose money is real.
 */
public final class PlayMoney {
  /** The accounts that the manual and the examples use. */
  public static final List<String> ACCOUNTS =
      List.of("me", "alice", "bob", "example-maker", "example-trader");

  private static final Logger LOG = LoggerFactory.getLogger(PlayMoney.class);

  /** An asset, and how much of it each of {@link #ACCOUNTS} starts with. */
  private record Grant(String asset, int scale, long amount) {}

  private static final Grant QUOTE = new Grant("USD", 2, 1_000_000);

  /** By symbol. RATE-FUT has no assets, since a future is not paid for when it is traded. */
  private static final Map<String, Grant> BASES =
      Map.of(
          "ACME", new Grant("ACME", 0, 10_000),
          "COIN-USD", new Grant("COIN", 8, 25),
          "EUR-USD", new Grant("EUR", 2, 1_000_000));

  /**
   * What each simulated trader has of each asset. They turn over about a million dollars a second
   * in all, so this would last 3,000 years even if one of them paid it all and got nothing back.
   * Together they have a twentieth of the most that there can be, which leaves room for deposits.
   */
  private static final long TRADER_AMOUNT = 100_000_000_000_000_000L;

  private PlayMoney() {}

  /**
   * Returns once the money can be spent. Each deposit has a fixed id, so a second call adds
   * nothing. A symbol that is already listed keeps its terms, and so may have other assets or none.
   *
   * @return whether the accounts have been given dollars
   * @throws OutcryException if the exchange does not answer
   */
  public static boolean provide(OutcryClient client) throws InterruptedException {
    Map<String, Long> amounts = new HashMap<>();
    for (Instrument terms : listIfNew(client)) {
      Grant base = BASES.get(terms.getSymbol());
      if (base != null && !terms.getQuote().isEmpty()) {
        amounts.put(terms.getQuote(), QUOTE.amount());
        amounts.putIfAbsent(terms.getBase(), base.amount());
      }
    }
    List<Movement> deposits = new ArrayList<>();
    amounts.forEach(
        (asset, amount) -> {
          ACCOUNTS.forEach(account -> deposits.add(deposit(account, asset, amount)));
          Stream.concat(InstrumentTraders.MAKERS.stream(), InstrumentTraders.TAKERS.stream())
              .forEach(trader -> deposits.add(deposit(trader, asset, TRADER_AMOUNT)));
        });
    makeAll(deposits, client.treasury());
    return amounts.containsKey(QUOTE.asset());
  }

  /** Returns the terms of all instruments. It lists no asset that a new one does not need. */
  private static List<Instrument> listIfNew(OutcryClient client) {
    Map<String, Instrument> listed = new HashMap<>();
    client.instruments(true).stream()
        .map(InstrumentStatus::getInstrument)
        .forEach(terms -> listed.put(terms.getSymbol(), terms));
    Set<String> assets = new HashSet<>(client.assets().stream().map(Asset::getCode).toList());
    for (DemoInstrument instrument : DemoInstrument.ALL) {
      String symbol = instrument.terms().getSymbol();
      Grant base = BASES.get(symbol);
      if (base == null || listed.containsKey(symbol)) {
        continue;
      }
      for (Grant grant : List.of(base, QUOTE)) {
        if (assets.add(grant.asset())) {
          client.putAsset(
              Asset.newBuilder().setCode(grant.asset()).setScale(grant.scale()).build());
        }
      }
      Instrument terms =
          instrument.terms().toBuilder().setBase(base.asset()).setQuote(QUOTE.asset()).build();
      listed.put(symbol, client.putInstrumentIfNew(terms).getInstrument());
    }
    return List.copyOf(listed.values());
  }

  private static Movement deposit(String account, String asset, long amount) {
    return Movement.newBuilder()
        .setKind(MovementKind.MOVEMENT_KIND_DEPOSIT)
        .setId("demo-" + account)
        .setAccount(account)
        .setAsset(asset)
        .setAmount(Long.toString(amount))
        .build();
  }

  /** Sends them together, so that they share a few trips through the log. */
  private static void makeAll(List<Movement> deposits, Treasury treasury)
      throws InterruptedException {
    var results = deposits.stream().map(treasury::submitAsync).toList();
    for (int i = 0; i < deposits.size(); i++) {
      try {
        SubmitMovementResponse result = results.get(i).get();
        if (result.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED) {
          Movement refused = deposits.get(i);
          LOG.warn(
              "No play money for {}: {}", refused.getAccount(), Treasury.explain(refused, result));
        }
      } catch (ExecutionException e) {
        throw e.getCause() instanceof OutcryException failure
            ? failure
            : new IllegalStateException(e);
      }
    }
  }
}

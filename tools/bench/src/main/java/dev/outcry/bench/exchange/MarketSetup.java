package dev.outcry.bench.exchange;

import com.google.common.collect.Lists;
import dev.outcry.cli.Failure;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.Treasury;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.SubmitMovementResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Gives an exchange its instruments, and their accounts money. Every instrument charges fees. */
final class MarketSetup {
  static final int SYMBOLS = 8;

  private static final String QUOTE = "USD";
  private static final int MAKER_FEE_PPM = -20;
  private static final int TAKER_FEE_PPM = 250;
  private static final int DEPOSITS_AT_ONCE = 250;

  private MarketSetup() {}

  /** Returns the terms of eight instruments that are priced in cents. */
  static List<Instrument> inCents(String prefix) {
    return IntStream.range(0, SYMBOLS)
        .mapToObj(i -> Instrument.newBuilder().setSymbol(prefix + i).setPriceScale(2).build())
        .toList();
  }

  /** Lists the instruments as they are but for the fees, and returns their terms. */
  static List<Instrument> list(OutcryClient client, List<Instrument> instruments) {
    return instruments.stream()
        .map(terms -> terms.toBuilder().setMakerFeePpm(MAKER_FEE_PPM).setTakerFeePpm(TAKER_FEE_PPM))
        .map(terms -> client.putInstrument(terms.build()).getInstrument())
        .toList();
  }

  /** As {@link #list}, giving each instrument a base of its own, and all of them one quote. */
  static List<Instrument> listFunded(OutcryClient client, List<Instrument> instruments) {
    client.putAsset(Asset.newBuilder().setCode(QUOTE).setScale(2).build());
    List<Instrument> funded = new ArrayList<>();
    for (Instrument terms : instruments) {
      client.putAsset(Asset.newBuilder().setCode(terms.getSymbol()).build());
      funded.add(terms.toBuilder().setBase(terms.getSymbol()).setQuote(QUOTE).build());
    }
    return list(client, funded);
  }

  /** Gives each account so much of the quote, and so much of each base, with one deposit each. */
  static void deposit(
      OutcryClient client, List<String> accounts, List<Instrument> funded, long quote, long base) {
    List<Movement> deposits = new ArrayList<>();
    for (String account : accounts) {
      deposits.add(deposit(account, QUOTE, quote));
      funded.forEach(terms -> deposits.add(deposit(account, terms.getBase(), base)));
    }
    for (List<Movement> batch : Lists.partition(deposits, DEPOSITS_AT_ONCE)) {
      var answers = batch.stream().map(client.treasury()::submitAsync).toList();
      for (int i = 0; i < batch.size(); i++) {
        SubmitMovementResponse answer = answers.get(i).join();
        if (answer.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED) {
          throw Failure.failed("a deposit failed: " + Treasury.explain(batch.get(i), answer));
        }
      }
    }
  }

  private static Movement deposit(String account, String asset, long amount) {
    return Movement.newBuilder()
        .setKind(MovementKind.MOVEMENT_KIND_DEPOSIT)
        .setId(account)
        .setAccount(account)
        .setAsset(asset)
        .setAmount(Long.toString(amount))
        .build();
  }
}

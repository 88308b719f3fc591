package dev.outcry.tests.history;

import dev.outcry.client.Account;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.StreamSettings;
import dev.outcry.tests.cluster.RandomFlow;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The rich accounts ann and bo, who trade GOLD and OIL for USD and remember what they are told. */
final class RandomTrading implements AutoCloseable {
  final ExpectedHistory told = new ExpectedHistory();
  final OutcryClient client;

  private final List<RandomFlow> flows = new ArrayList<>();
  private final OrderStream stream;

  /** Lists the assets and instruments, and takes the client over. */
  RandomTrading(OutcryClient client) {
    this.client = client;
    for (String asset : List.of("USD", "AU", "BRENT")) {
      client.putAsset(Asset.newBuilder().setCode(asset).build());
      for (String account : List.of("ann", "bo")) {
        client.treasury().deposit(account, account, asset, new BigDecimal(100_000_000));
      }
    }
    list("GOLD", "AU");
    list("OIL", "BRENT");
    stream =
        client.openStream(
            StreamSettings.defaults(),
            new OrderListener() {
              @Override
              public void onReport(Report report) {
                told.add(report);
              }
            });
  }

  private void list(String symbol, String base) {
    client.putInstrument(
        Instrument.newBuilder()
            .setSymbol(symbol)
            .setBase(base)
            .setQuote("USD")
            .setMakerFeePpm(-7)
            .setTakerFeePpm(23)
            .build());
    flows.add(new RandomFlow(client.market(symbol), flows.size()));
  }

  /** Sends so many requests in each symbol, and waits for their outcomes. */
  void send(int count) {
    Account[] accounts = {client.account("ann"), client.account("bo")};
    List<Request> requests = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      flows.forEach(flow -> requests.add(flow.next(accounts)));
    }
    submit(requests.toArray(Request[]::new));
  }

  /** Waits for the outcomes. */
  void submit(Request... requests) {
    List<CompletableFuture<Outcome>> outcomes = Stream.of(requests).map(stream::submit).toList();
    for (int i = 0; i < requests.length; i++) {
      told.add(requests[i], outcomes.get(i).join());
    }
  }

  @Override
  public void close() {
    stream.close();
    client.close();
  }
}

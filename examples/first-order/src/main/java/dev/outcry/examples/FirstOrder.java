package dev.outcry.examples;

import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.client.NewOrder;
import dev.outcry.client.OutcomeUnknownException;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.RejectedException;
import dev.outcry.v1.Fill;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletionException;

/** Places one limit order on an exchange that requires an API key and TLS. */
public final class FirstOrder {
  public static void main(String[] args) throws IOException {
    if (args.length != 7) {
      System.err.println("Arguments: GATEWAYS KEY_FILE CA_FILE ACCOUNT SYMBOL QUANTITY PRICE");
      System.exit(2);
    }
    try (OutcryClient client =
        OutcryClient.builder()
            .gateways(List.of(args[0].split(",")))
            .apiKey(Files.readString(Path.of(args[1])).strip())
            .tls(Path.of(args[2]))
            .connect()) {
      buy(client.account(args[3]), client.market(args[4]), args[5], args[6]);
    }
  }

  static void buy(Account account, Market market, String quantity, String price) {
    try {
      NewOrder order = market.buy(quantity).limit(price);
      List<Fill> fills = account.submit(order).getFillsList();
      System.out.println("accepted as order " + order.id());
      for (Fill fill : fills) {
        System.out.printf(
            "bought %s at %s%n",
            market.units().quantity(fill.getQuantity()), market.units().price(fill.getPrice()));
      }
    } catch (RejectedException e) {
      System.out.println("rejected: " + e.reason());
    } catch (OutcomeUnknownException e) {
      // The order may have been placed, so submitting it again could buy twice.
      System.out.println("no answer yet");
      RejectReason reason = resolve(e).getRejectReason();
      boolean accepted = reason == RejectReason.REJECT_REASON_UNSPECIFIED;
      System.out.println(accepted ? "accepted" : "rejected: " + reason);
    }
  }

  /** Retries under the order's idempotency key, and gives up well before the key expires. */
  private static Outcome resolve(OutcomeUnknownException unknown) {
    for (int attempt = 1; ; attempt++) {
      try {
        return unknown.resolve().join();
      } catch (CompletionException e) {
        if (attempt == 60 || !(e.getCause() instanceof OutcomeUnknownException)) {
          throw e;
        }
      }
    }
  }
}

package dev.outcry.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.IdempotentSubmitter.SpentKeys;
import dev.outcry.v1.Request;
import org.junit.jupiter.api.Test;

class SpentKeysTest {
  @Test
  void aKeyGoesBackOnceAndOnlyWithItsOwnSymbolAndAccount() {
    SpentKeys keys = new SpentKeys();
    keys.add(request("X", "ann"), "1");
    keys.add(request("Y", "ann"), "2");
    keys.add(request("X", "bob"), "3");

    assertThat(keys.takeFor(request("X", "ann"))).containsExactly("1");
    assertThat(keys.takeFor(request("X", "ann"))).isEmpty();
  }

  private static Request request(String symbol, String account) {
    return Request.newBuilder().setSymbol(symbol).setAccount(account).build();
  }
}

package dev.outcry.matcher.partition;

import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.instrument;
import static dev.outcry.matcher.partition.Orders.request;
import static dev.outcry.matcher.partition.TestLog.SECOND;
import static dev.outcry.matcher.partition.TestLog.START;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.outcry.log.ListingCommands;
import dev.outcry.log.v1.ActionKey;
import dev.outcry.log.v1.Command;
import dev.outcry.v1.CancelAllRequest;
import dev.outcry.v1.DelistInstrumentRequest;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class ActionIdempotencyTableTest {
  /** A key is written as OWNER/KEY, or alone if it has no owner. */
  private static Command.Builder keyed(String key) {
    String owner = key.substring(0, Math.max(0, key.indexOf('/')));
    return Command.newBuilder()
        .setKey(ActionKey.newBuilder().setOwner(owner).setDigest(ByteString.copyFromUtf8(key)));
  }

  private static long cancelAll(TestLog log, String key) {
    return log.ask("", keyed(key).setCancelAll(CancelAllRequest.newBuilder().setAccount("ann")))
        .getCancelled();
  }

  @Test
  void aRepeatGetsTheFirstCountAndSparesNewerOrdersForAnHour() throws IOException {
    TestLog log = new TestLog("X");
    log.submit("X", request("ann", buy(1, 5, 10)), request("ann", buy(2, 5, 10)));
    assertThat(cancelAll(log, "a")).isEqualTo(2);
    log.submit("X", request("ann", buy(3, 5, 10)));
    log.tick(START + 3_599 * SECOND);
    log.restart();

    assertThat(cancelAll(log, "a")).isEqualTo(2);
    assertThat(log.resting("X")).hasSize(1);

    log.tick(START + 3_600 * SECOND);
    assertThat(cancelAll(log, "a")).isEqualTo(1);
  }

  @Test
  void aLateListingDoesNotUndoADelisting() {
    TestLog log = new TestLog();
    Command.Builder listing =
        keyed("a").setListing(ListingCommands.of(instrument("X").build(), false));
    log.ask("X", listing);
    log.ask("X", keyed("b").setDelist(DelistInstrumentRequest.getDefaultInstance()));

    assertThat(log.ask("X", listing).getStatus().getDelisted()).isTrue();
  }

  @Test
  void aFullTableDropsItsOldestAndRefusesNothing() {
    TestLog log = new TestLog("X");
    for (int i = 0; i <= ActionIdempotencyTable.MAX_ACTIONS; i++) {
      cancelAll(log, "key " + i);
    }
    log.submit("X", request("ann", buy(1, 5, 10)));

    assertThat(cancelAll(log, "key 1")).isZero();
    assertThat(cancelAll(log, "key 0")).isOne();
  }

  @Test
  void aBusyApiKeyDropsOnlyItsOwn() throws IOException {
    TestLog log = new TestLog("X");
    cancelAll(log, "operator/0");
    for (int i = 0; i <= ActionIdempotencyTable.MAX_ACTIONS_PER_OWNER; i++) {
      cancelAll(log, "bot/" + i);
    }
    log.restart();
    log.submit("X", request("ann", buy(1, 5, 10)));

    assertThat(cancelAll(log, "operator/0")).isZero();
    assertThat(cancelAll(log, "bot/1")).isZero();
    assertThat(cancelAll(log, "bot/0")).isOne();
  }

  @Test
  void theFirstRulesRunEveryAttempt() {
    TestLog log = new TestLog(1, "X");
    cancelAll(log, "a");
    log.submit("X", request("ann", buy(1, 5, 10)));

    assertThat(cancelAll(log, "a")).isOne();
  }
}

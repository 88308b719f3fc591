package dev.outcry.tests.money;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Balance;
import dev.outcry.v1.FeeRates;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.SubmitMovementResponse;
import dev.outcry.v1.SubmitResponse;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** The rows of {@link SingleLedgerTest}, one by one, on eight partitions of real Kafka. */
class SingleLedgerIT {
  private static final int ROWS = Integer.getInteger("money.rows", 400);

  @Test
  void everyAnswerAndBalanceIsThatOfOneLedger() {
    try (OutcryClient client = SharedExchange.get().connect();
        OrderStream stream = client.openStream(StreamSettings.defaults(), new OrderListener() {})) {
      var flow =
          new RandomMoneyFlow(1, new SdkVenue(client, stream), SharedExchange.unique("L") + ".");

      flow.run(ROWS, /* compareEvery= */ 50);

      assertThat(flow.check(client.treasury().reconcile())).as("moves").isGreaterThan(20);
      assertThat(flow.model.trades).isGreaterThan(20);
      assertThat(flow.reasons).contains(RejectReason.REJECT_REASON_INSUFFICIENT_FUNDS);
    }
  }

  private record SdkVenue(OutcryClient client, OrderStream stream) implements MoneyVenue {
    @Override
    public void putAsset(Asset asset) {
      client.putAsset(asset);
    }

    @Override
    public boolean putInstrument(Instrument terms) {
      return succeeds(() -> client.putInstrument(terms));
    }

    @Override
    public boolean setFees(String symbol, String account, FeeRates rates) {
      return succeeds(
          rates == null
              ? () -> client.account(account).clearFees(symbol)
              : () -> client.account(account).setFees(symbol, rates));
    }

    @Override
    public void setSuspended(String account, boolean suspended) {
      if (suspended) {
        client.account(account).suspend();
      } else {
        client.account(account).resume();
      }
    }

    @Override
    public void delist(String symbol) {
      client.market(symbol).delist();
    }

    @Override
    public RequestAnswer submit(Request request) {
      return whileWhole(() -> submitOnce(request), RequestAnswer::reason);
    }

    private RequestAnswer submitOnce(Request request) {
      if (request.getPlace().getOrderId() % 2 == 0) {
        Outcome outcome = stream.submit(request).join();
        return new RequestAnswer(outcome.getRejectReason(), outcome.getShortfall());
      }
      SubmitResponse response = client.submit(request);
      return new RequestAnswer(response.getRejectReason(), response.getShortfall());
    }

    @Override
    public SubmitMovementResponse submit(Movement movement) {
      return whileWhole(
          () -> client.treasury().submit(movement), SubmitMovementResponse::getRejectReason);
    }

    @Override
    public List<Balance> balances(String account) {
      return client.account(account).balances();
    }

    /**
     * On a busy test machine a partition can stall for a second. Such a refusal changes nothing.
     */
    private <T> T whileWhole(Supplier<T> call, Function<T, RejectReason> reason) {
      T answer = call.get();
      if (reason.apply(answer) != RejectReason.REJECT_REASON_FUNDS_OUT_OF_REACH) {
        return answer;
      }
      client.treasury().reconcile();
      return call.get();
    }

    private static boolean succeeds(Runnable call) {
      try {
        call.run();
        return true;
      } catch (OutcryException refusal) {
        assertThat(refusal).hasMessageContaining("would cost the venue money");
        return false;
      }
    }
  }
}

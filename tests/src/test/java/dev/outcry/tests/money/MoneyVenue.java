package dev.outcry.tests.money;

import dev.outcry.v1.Asset;
import dev.outcry.v1.Balance;
import dev.outcry.v1.FeeRates;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.Shortfall;
import dev.outcry.v1.SubmitMovementResponse;
import java.util.List;

/** An exchange or its model, used one call at a time. */
interface MoneyVenue {
  /** The answer to a request. The shortfall is empty unless money was short. */
  record RequestAnswer(RejectReason reason, Shortfall shortfall) {
    RequestAnswer(RejectReason reason) {
      this(reason, Shortfall.getDefaultInstance());
    }
  }

  void putAsset(Asset asset);

  /** Returns false if the fee rates are refused. */
  boolean putInstrument(Instrument terms);

  /** Returns false if the rates are refused. Null rates are the instrument's. */
  boolean setFees(String symbol, String account, FeeRates rates);

  void setSuspended(String account, boolean suspended);

  void delist(String symbol);

  RequestAnswer submit(Request request);

  SubmitMovementResponse submit(Movement movement);

  List<Balance> balances(String account);
}

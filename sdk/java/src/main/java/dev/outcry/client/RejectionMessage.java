package dev.outcry.client;

import com.google.protobuf.Message;
import dev.outcry.v1.AccountLimits;
import dev.outcry.v1.GetInstrumentResponse;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.Phase;
import dev.outcry.v1.Place;
import dev.outcry.v1.Position;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.Shortfall;
import dev.outcry.v1.Side;
import dev.outcry.v1.Ticker;
import dev.outcry.v1.TimeInForce;
import dev.outcry.wire.Names;
import java.util.function.LongPredicate;
import java.util.function.Supplier;

/** Puts a request's rejection into a sentence that names the field at fault and its limit. */
final class RejectionMessage {
  private final Request request;
  private final Place fields;
  private final Instrument terms;
  private final Phase phase;
  private final Ticker ticker;
  private final Units units;
  private final Supplier<Position> position;

  /** The position is asked for only if one of the account's limits was the cause. */
  RejectionMessage(Request request, GetInstrumentResponse market, Supplier<Position> position) {
    this.request = request;
    this.position = position;
    fields = fieldsOf(request);
    terms = market.getStatus().getInstrument();
    phase = market.getStatus().getPhase();
    ticker = market.getTicker();
    units = Units.of(terms);
  }

  String explain(RejectReason reason, Shortfall shortfall) {
    String symbol = request.getSymbol();
    String account = "The account " + request.getAccount();
    String id = Long.toUnsignedString(fields.getOrderId());
    return switch (reason) {
      case REJECT_REASON_INVALID_REQUEST ->
          "A request needs an action, an order needs a side, and it may take at most 1,024 bytes.";
      case REJECT_REASON_UNKNOWN_SYMBOL -> "The symbol " + symbol + " is not listed.";
      case REJECT_REASON_INVALID_ACCOUNT -> "The account is not valid: " + Names.ACCOUNT_RULE + ".";
      case REJECT_REASON_DUPLICATE_ORDER_ID ->
          "%s already has a live order with the id %s in %s.".formatted(account, id, symbol);
      case REJECT_REASON_UNKNOWN_ORDER ->
          "%s has no live order with the id %s in %s: it may have filled or been cancelled."
              .formatted(account, id, symbol);
      case REJECT_REASON_PRICE_MISSING -> "A limit order needs a price.";
      case REJECT_REASON_PRICE_NOT_ALLOWED -> "A market order takes no price.";
      case REJECT_REASON_PRICE_OFF_TICK ->
          "%s must be a multiple of the tick, %s."
              .formatted(priceThat(price -> price % terms.getTick() != 0), price(terms.getTick()));
      case REJECT_REASON_PRICE_OUT_OF_RANGE ->
          "%s must be from %s to %s."
              .formatted(
                  priceThat(price -> price < terms.getMinPrice() || price > terms.getMaxPrice()),
                  price(terms.getMinPrice()),
                  price(terms.getMaxPrice()));
      case REJECT_REASON_PRICE_OUTSIDE_BAND -> outsideBand();
      case REJECT_REASON_QUANTITY_NOT_POSITIVE -> "The quantity must be more than 0.";
      case REJECT_REASON_QUANTITY_OFF_LOT ->
          "%s must be a multiple of the lot, %s."
              .formatted(theQuantity(), quantity(terms.getLot()));
      case REJECT_REASON_QUANTITY_OUT_OF_RANGE -> quantityOutOfRange();
      case REJECT_REASON_NOTIONAL_TOO_LARGE ->
          terms.getMaxNotional() == 0 ? overflow() : overNotionalCap();
      case REJECT_REASON_OVERFLOW -> overflow();
      case REJECT_REASON_INVALID_POST_ONLY ->
          "Post-only needs a limit order that can rest: not IOC, not FOK, and with no stop price.";
      case REJECT_REASON_POST_ONLY_WOULD_TRADE ->
          thePrice() + " meets a resting order, which a post-only order may not do.";
      case REJECT_REASON_INVALID_DISPLAY -> invalidDisplay();
      case REJECT_REASON_TOO_MANY_SLICES ->
          "The display quantity must be at least a thousandth of the open quantity, since an"
              + " iceberg has at most 1,000 slices.";
      case REJECT_REASON_INVALID_STOP ->
          "Only a stop that is still waiting can be given a new stop price.";
      case REJECT_REASON_STOP_ALREADY_REACHED -> stopReached();
      case REJECT_REASON_INVALID_EXPIRY ->
          fields.getTimeInForce() == TimeInForce.TIME_IN_FORCE_GTD
              ? "A GTD order needs an expiry time that is still in the future."
              : "Only a GTD order takes an expiry time.";
      case REJECT_REASON_MARKET_HALTED ->
          "%s is %s, so orders can only be cancelled or reduced."
              .formatted(symbol, phase == Phase.PHASE_CLOSE ? "closed" : "halted");
      case REJECT_REASON_NOT_ALLOWED_IN_AUCTION ->
          symbol + " is in an auction, which takes no market, IOC or FOK orders.";
      case REJECT_REASON_TOO_MANY_OPEN_ORDERS ->
          "%s may have at most %d open orders in %s."
              .formatted(account, accountLimits().getMaxOpenOrders(), symbol);
      case REJECT_REASON_POSITION_LIMIT ->
          "%s may hold a position of at most %s in %s, counting this and its other open orders."
              .formatted(account, quantity(accountLimits().getMaxPosition()), symbol);
      case REJECT_REASON_MEMORY_FULL ->
          "The exchange's memory budget is full. Cancel some orders, or ask its operator for more.";
      case REJECT_REASON_BOOK_FULL -> symbol + " already holds its limit of 10,000,000 orders.";
      case REJECT_REASON_ACCOUNT_SUSPENDED ->
          account + " is suspended, and cannot trade until an operator resumes it.";
      case REJECT_REASON_DELISTED -> symbol + " has been delisted, and takes no orders.";
      case REJECT_REASON_NOT_PERMITTED ->
          request.hasSetPhase()
              ? "Only an operator's API key may set the phase."
              : account + " is not one that this API key may trade for.";
      case REJECT_REASON_TOO_MANY_ACCOUNTS ->
          "An instrument takes at most 1,048,576 accounts, and a stream at most 10,000.";
      case REJECT_REASON_IDEMPOTENCY_KEY_REUSED ->
          "The idempotency key was used for a different request within the last hour.";
      case REJECT_REASON_TOO_MANY_IDEMPOTENCY_KEYS ->
          "The exchange holds as many idempotency keys as it may: wait, or use an order stream.";
      case REJECT_REASON_UNSPECIFIED -> "The request was not rejected.";
      default -> explainMoney(reason, shortfall);
    };
  }

  private String explainMoney(RejectReason reason, Shortfall shortfall) {
    return switch (reason) {
      case REJECT_REASON_BUY_STOP_NEEDS_LIMIT ->
          "A buy stop needs a limit price, so that the money for it can be held.";
      case REJECT_REASON_INVALID_SPEND ->
          "An amount to spend needs a market buy in an instrument with assets, and no quantity,"
              + " stop price or FOK.";
      case REJECT_REASON_SPEND_BUYS_NOTHING ->
          "%s %s does not buy one lot, %s, from the book as it is."
              .formatted(fields.getSpend(), terms.getQuote(), quantity(terms.getLot()));
      case REJECT_REASON_AMOUNT_TOO_PRECISE -> "An amount to spend has at most 18 decimal places.";
      case REJECT_REASON_ASSET_HALTED ->
          "%s or %s is halted, since a difference was found in its accounts."
              .formatted(terms.getBase(), terms.getQuote());
      default -> {
        Movement.Builder payment = Movement.newBuilder().setAccount(request.getAccount());
        payment.setAsset(terms.getQuote()).setAmount(fields.getSpend());
        yield MoneyMessages.explain(payment.build(), reason, shortfall);
      }
    };
  }

  /** Names the stop price if it alone is at fault, and otherwise the limit price. */
  private String priceThat(LongPredicate atFault) {
    boolean limitAtFault = fields.hasPrice() && atFault.test(fields.getPrice());
    if (!limitAtFault && fields.hasStopPrice() && atFault.test(fields.getStopPrice())) {
      return "The stop price " + price(fields.getStopPrice());
    }
    return thePrice();
  }

  private String thePrice() {
    return fields.hasPrice() ? "The price " + price(fields.getPrice()) : "The price";
  }

  private String theQuantity() {
    long quantity = fields.getQuantity();
    return quantity == 0 ? "The quantity" : "The quantity " + quantity(quantity);
  }

  private String outsideBand() {
    return "%s must be within %s of the %s."
        .formatted(
            thePrice(),
            price(terms.getPriceBand()),
            ticker.hasLast()
                ? "last trade price, " + price(ticker.getLast())
                : "reference price, " + price(terms.getReferencePrice()));
  }

  private String quantityOutOfRange() {
    String least = quantity(terms.getMinQuantity());
    return terms.getMaxQuantity() == 0
        ? "%s must be at least %s.".formatted(theQuantity(), least)
        : "%s must be from %s to %s."
            .formatted(theQuantity(), least, quantity(terms.getMaxQuantity()));
  }

  private String overNotionalCap() {
    return ("The notional (price times quantity) may be at most %s, counting what would trade at"
            + " the book's prices and what would rest at the order's own.")
        .formatted(units.notional(terms.getMaxNotional()).toPlainString());
  }

  private String overflow() {
    return ("With this instrument's decimal places, 64 bits hold a price times quantity of at most"
            + " %s, and a position or a side of the book of at most %s.")
        .formatted(units.notional(Long.MAX_VALUE).toPlainString(), quantity(Long.MAX_VALUE));
  }

  private String invalidDisplay() {
    long display = fields.getDisplay();
    return display > 0 && display % terms.getLot() == 0
        ? "A display quantity needs a limit order that can rest: not market, IOC or FOK."
        : "The display quantity %s must be a positive multiple of the lot, %s."
            .formatted(quantity(display), quantity(terms.getLot()));
  }

  private String stopReached() {
    String last = "the last trade price" + (ticker.hasLast() ? ", " + price(ticker.getLast()) : "");
    String stop = fields.hasStopPrice() ? " " + price(fields.getStopPrice()) : "";
    return fields.getSide() == Side.SIDE_UNSPECIFIED
        ? "The stop price%s has already been reached by %s.".formatted(stop, last)
        : "The stop price%s must be %s %s."
            .formatted(stop, fields.getSide() == Side.SIDE_BUY ? "above" : "below", last);
  }

  /** Returns the instrument's default limits, overridden by those set for the account. */
  private AccountLimits accountLimits() {
    return terms.getAccountLimits().toBuilder().mergeFrom(position.get().getLimits()).build();
  }

  private String price(long encoded) {
    return units.price(encoded).toPlainString();
  }

  private String quantity(long encoded) {
    return units.quantity(encoded).toPlainString();
  }

  /** Returns the fields that a request sets, whichever its action, under a new order's names. */
  private static Place fieldsOf(Request request) {
    Message action =
        switch (request.getActionCase()) {
          case PLACE -> request.getPlace();
          case CANCEL -> request.getCancel();
          case REDUCE -> request.getReduce();
          case AMEND -> request.getAmend();
          case REPLACE -> request.getReplace();
          default -> Place.getDefaultInstance();
        };
    Place.Builder fields = Place.newBuilder();
    for (var field : action.getAllFields().keySet()) {
      fields.setField(
          Place.getDescriptor().findFieldByName(field.getName()), action.getField(field));
    }
    return fields.build();
  }
}

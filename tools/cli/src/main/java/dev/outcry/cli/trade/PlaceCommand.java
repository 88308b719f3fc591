package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.cli.TypedOnly;
import dev.outcry.client.Instruction;
import dev.outcry.client.Market;
import dev.outcry.client.NewOrder;
import dev.outcry.v1.SelfTradePrevention;
import dev.outcry.v1.TimeInForce;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Enters a new order. */
public abstract class PlaceCommand extends SubmitCommand {
  @Command(
      name = "buy",
      description = "Enter an order to buy.",
      footer = {
        "%nExample: outcry buy ACME 10 --price 101.00",
        "Example: outcry buy BTC-USD --spend 500"
      })
  public static final class Buy extends PlaceCommand {
    @Parameters(index = "1", arity = "0..1", paramLabel = "QUANTITY", description = "How much.")
    private @Nullable BigDecimal quantity;

    @TypedOnly
    @Option(
        names = "--spend",
        paramLabel = "AMOUNT",
        description =
            "In place of QUANTITY: buy at market as much as this amount of the quote pays for, fee included. OUTCRY_SPEND is not read.")
    private @Nullable BigDecimal spend;

    @Override
    void checkSizeAndPrice() {
      Failure.require((quantity == null) != (spend == null), "give either QUANTITY or --spend");
      if (spend == null) {
        super.checkSizeAndPrice();
      } else {
        Failure.require(price == null, "--spend buys at market, so it takes no --price");
      }
    }

    @Override
    NewOrder start(Market market) {
      return spend == null ? market.buy(Objects.requireNonNull(quantity)) : market.buyFor(spend);
    }
  }

  @Command(
      name = "sell",
      description = "Enter an order to sell.",
      footer = "%nExample: outcry sell ACME 10 --market --stop 95.00")
  public static final class Sell extends PlaceCommand {
    @Parameters(index = "1", paramLabel = "QUANTITY", description = "How much.")
    private BigDecimal quantity = BigDecimal.ZERO;

    @Override
    NewOrder start(Market market) {
      return market.sell(quantity);
    }
  }

  @Option(names = "--price", paramLabel = "PRICE", description = "Trade at this price or better.")
  @Nullable BigDecimal price;

  @Option(names = "--market", description = "Trade at any price, and never rest.")
  private boolean atMarket;

  @Option(
      names = "--tif",
      paramLabel = "TIF",
      description =
          "How long it lives: gtc (until cancelled, the default), ioc (what trades at once), fok (all at once or nothing), day, or gtd (until --expire-at).")
  private @Nullable TimeInForce timeInForce;

  @Option(
      names = "--expire-at",
      paramLabel = "WHEN",
      description = "A time such as 2030-01-31T16:00:00Z, or a span such as 90s, 15m, 2h or 7d.")
  private @Nullable Instant expiry;

  @Option(
      names = "--stop",
      paramLabel = "PRICE",
      description = "Wait outside the book for a trade at or beyond this price.")
  private @Nullable BigDecimal stop;

  @Option(
      names = "--display",
      paramLabel = "QUANTITY",
      description = "Show only this much at a time: an iceberg.")
  private @Nullable BigDecimal display;

  @Option(names = "--post-only", description = "Be rejected if it would meet a resting order.")
  private boolean postOnly;

  @Option(
      names = "--stp",
      paramLabel = "MODE",
      description =
          "On meeting the account's own order: none (trade, the default), cancel_incoming, cancel_resting, cancel_both or decrement.")
  private @Nullable SelfTradePrevention selfTrade;

  @Option(
      names = "--id",
      paramLabel = "ID",
      converter = Arguments.OrderId.class,
      description = "The order's id. Default: a new one.")
  private @Nullable Long id;

  PlaceCommand() {}

  /** Returns the order with its side and size. */
  abstract NewOrder start(Market market);

  void checkSizeAndPrice() {
    Failure.require(atMarket != (price != null), "give either --price or --market");
  }

  @Override
  final void check() {
    checkSizeAndPrice();
    if (timeInForce != null && (timeInForce == TimeInForce.TIME_IN_FORCE_GTD) != (expiry != null)) {
      throw Failure.usage("--tif gtd needs --expire-at, and no other --tif takes it");
    }
    if (key.isGiven() && id == null) {
      throw Failure.usage("--idempotency-key needs --id, or a repeat would be another order");
    }
  }

  @Override
  final Instruction instruction(Market market) {
    NewOrder order = start(market);
    Optional.ofNullable(id).ifPresent(order::id);
    Optional.ofNullable(price).ifPresentOrElse(order::limit, order::atMarket);
    Optional.ofNullable(timeInForce).ifPresent(order::timeInForce);
    Optional.ofNullable(expiry).ifPresent(order::goodTill);
    Optional.ofNullable(stop).ifPresent(order::stop);
    Optional.ofNullable(display).ifPresent(order::iceberg);
    Optional.ofNullable(selfTrade).ifPresent(order::selfTradePrevention);
    return postOnly ? order.postOnly() : order;
  }
}

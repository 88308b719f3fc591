package dev.outcry.cli.trade;

import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.v1.GetVolumeResponse;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Shows the volume at some prices. */
@Command(name = "volume", description = "Show the volume at a price, or between two.")
public final class VolumeCommand extends MarketCommand {
  @Parameters(
      index = "1",
      paramLabel = "PRICE",
      converter = Arguments.Decimal.class,
      description = "The price.")
  private BigDecimal price = BigDecimal.ZERO;

  @Parameters(
      index = "2",
      arity = "0..1",
      paramLabel = "TO_PRICE",
      converter = Arguments.Decimal.class,
      description = "The other end of a range, which includes both.")
  private @Nullable BigDecimal toPrice;

  @Override
  void run(OutcryClient client, Market market) {
    GetVolumeResponse volume =
        toPrice == null ? market.volumeAt(price) : market.volumeBetween(price, toPrice);
    InstrumentFormat display = InstrumentFormat.of(market);
    new Table("SIDE", "QUANTITY", "ORDERS")
        .row("bids", display.quantity(volume.getBidQuantity()), volume.getBidOrders())
        .row("asks", display.quantity(volume.getAskQuantity()), volume.getAskOrders())
        .lines()
        .forEach(this::print);
  }
}

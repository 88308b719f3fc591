package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.client.Instruction;
import dev.outcry.client.Market;
import dev.outcry.client.OrderChange;
import dev.outcry.v1.Side;
import java.math.BigDecimal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Changes or ends a live order. */
public abstract class ChangeCommand extends SubmitCommand {
  @Parameters(
      index = "1",
      paramLabel = "ID",
      converter = Arguments.OrderId.class,
      description = "The order's id.")
  long id;

  ChangeCommand() {}

  @Command(name = "cancel", description = "Cancel an order.")
  public static final class CancelOrder extends ChangeCommand {
    @Override
    Instruction instruction(Market market) {
      return market.cancel(id);
    }
  }

  @Command(name = "reduce", description = "Lower an order's quantity, and keep its place.")
  public static final class ReduceOrder extends ChangeCommand {
    @Parameters(index = "2", paramLabel = "QUANTITY", description = "How much to take off.")
    private BigDecimal quantity = BigDecimal.ZERO;

    @Override
    Instruction instruction(Market market) {
      return market.reduce(id, quantity);
    }
  }

  @Command(
      name = "amend",
      description = "Change an order. It keeps its place only if it just gets smaller.")
  public static final class AmendOrder extends ChangeCommand {
    @Mixin private NewTerms terms;

    @Option(
        names = "--quantity",
        paramLabel = "QUANTITY",
        description = "The new total, what has filled included.")
    private @Nullable BigDecimal quantity;

    @Override
    void check() {
      if (quantity == null && terms.price == null && terms.display == null && terms.stop == null) {
        throw Failure.usage("give --price, --quantity, --display or --stop");
      }
    }

    @Override
    Instruction instruction(Market market) {
      return terms.apply(market.amend(id), quantity);
    }
  }

  @Command(name = "replace", description = "Cancel an order and enter it anew, in one step.")
  public static final class ReplaceOrder extends ChangeCommand {
    @Mixin private NewTerms terms;

    @Option(names = "--quantity", paramLabel = "QUANTITY", description = "The new open quantity.")
    private @Nullable BigDecimal quantity;

    @Option(names = "--side", paramLabel = "SIDE", description = "The new side: buy or sell.")
    private Side side = Side.SIDE_UNSPECIFIED;

    @Override
    Instruction instruction(Market market) {
      return terms.apply(market.replace(id, side), quantity);
    }
  }

  private static final class NewTerms {
    @Option(names = "--price", paramLabel = "PRICE", description = "The new limit price.")
    private @Nullable BigDecimal price;

    @Option(
        names = "--display",
        paramLabel = "QUANTITY",
        description = "How much an iceberg now shows.")
    private @Nullable BigDecimal display;

    @Option(
        names = "--stop",
        paramLabel = "PRICE",
        description = "The new stop price of a waiting stop.")
    private @Nullable BigDecimal stop;

    OrderChange apply(OrderChange change, @Nullable BigDecimal quantity) {
      Optional.ofNullable(price).ifPresent(change::price);
      Optional.ofNullable(quantity).ifPresent(change::quantity);
      Optional.ofNullable(display).ifPresent(change::display);
      Optional.ofNullable(stop).ifPresent(change::stop);
      return change;
    }
  }
}

package dev.outcry.cli.trade;

import dev.outcry.client.Account;
import dev.outcry.client.Instruction;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.RejectedException;
import dev.outcry.replay.print.TextTable;
import dev.outcry.v1.Order;
import dev.outcry.v1.Position;
import dev.outcry.v1.Side;
import dev.outcry.wire.EnumWords;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands about an account, in one instrument or in all. */
public abstract class AccountCommand extends ExchangeCommand {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "SYMBOL",
      converter = Arguments.Symbol.class,
      description = "The instrument. Default: all.")
  private @Nullable String symbol;

  @Mixin private AccountOption owner;

  AccountCommand() {}

  abstract void run(OutcryClient client, Account account, Optional<Market> only);

  @Override
  final void run(OutcryClient client) {
    run(
        client,
        owner.on(client),
        Optional.ofNullable(symbol).map(name -> MarketCommand.market(client, name)));
  }

  @Command(name = "orders", description = "Show an account's live orders.")
  public static final class ShowOrders extends AccountCommand {
    @Override
    void run(OutcryClient client, Account account, Optional<Market> only) {
      TextTable table =
          new TextTable("SYMBOL", "ID", "SIDE", "PRICE", "QUANTITY", "FILLED", "OPEN", "TERMS");
      for (Order order :
          only.map(market -> account.openOrders(market.symbol())).orElseGet(account::openOrders)) {
        InstrumentFormat format = InstrumentFormat.of(client.market(order.getSymbol()));
        table.row(
            order.getSymbol(),
            Long.toUnsignedString(order.getOrderId()),
            EnumWords.of(order.getSide()),
            format.limit(order),
            format.quantity(order.getQuantity()),
            format.quantity(order.getFilled()),
            format.quantity(order.getOpen()),
            format.options(order));
      }
      print(table, "account " + account.name() + " has no live orders");
    }
  }

  @Command(name = "positions", description = "Show an account's positions, profit and fees.")
  public static final class ShowPositions extends AccountCommand {
    @Override
    void run(OutcryClient client, Account account, Optional<Market> only) {
      TextTable table =
          new TextTable(
              "SYMBOL",
              "POSITION",
              "AVERAGE",
              "REALIZED",
              "MAKER FEES",
              "TAKER FEES",
              "BUYING",
              "SELLING",
              "LIMITS",
              "OWN RATES");
      List<Position> positions =
          only.map(market -> account.position(market.symbol()).stream().toList())
              .orElseGet(account::positions);
      for (Position position : positions) {
        InstrumentFormat format = InstrumentFormat.of(client.market(position.getSymbol()));
        table.row(
            position.getSymbol(),
            format.quantity(position.getQuantity()),
            position.getAveragePrice(),
            position.getRealizedProfit(),
            position.getMakerFees(),
            position.getTakerFees(),
            format.quantity(position.getOpenBuyQuantity()),
            format.quantity(position.getOpenSellQuantity()),
            position.getSuspended()
                ? "suspended"
                : LimitOptions.describe(position.getLimits(), format),
            position.hasFeeRates() ? Words.rates(position.getFeeRates()) : "");
      }
      print(table, "account " + account.name() + " has no positions");
    }
  }

  @Command(name = "cancel-all", description = "Cancel an account's orders, waiting stops included.")
  public static final class CancelAll extends AccountCommand {
    @Option(names = "--side", paramLabel = "SIDE", description = "Only buy or only sell orders.")
    private Side side = Side.SIDE_UNSPECIFIED;

    @Mixin private IdempotencyKeyOption key;

    @Override
    void run(OutcryClient client, Account account, Optional<Market> only) {
      long cancelled =
          only.isPresent()
              ? cancelIn(only.get(), account)
              : account.cancelAll(side, key.givenOrNew());
      print("cancelled " + Words.count(cancelled, "order"));
    }

    private long cancelIn(Market market, Account account) {
      Instruction cancel = market.cancelAll(side);
      try {
        return account.submit(cancel, key.givenOrNew()).getCancelled();
      } catch (RejectedException e) {
        throw MarketCommand.explained(e, market, cancel.toRequest(account.name()));
      }
    }
  }
}

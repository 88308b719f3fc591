package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.RejectedException;
import dev.outcry.v1.Request;
import dev.outcry.v1.Shortfall;
import io.grpc.Status;
import picocli.CommandLine.Parameters;

/** A command about the instrument that its first argument names. */
abstract class MarketCommand extends ExchangeCommand {
  @Parameters(
      index = "0",
      paramLabel = "SYMBOL",
      converter = Arguments.Symbol.class,
      description = "The instrument, such as ACME.")
  String symbol = "";

  abstract void run(OutcryClient client, Market market);

  @Override
  final void run(OutcryClient client) {
    run(client, market(client, symbol));
  }

  static Market market(OutcryClient client, String symbol) {
    try {
      return client.market(symbol);
    } catch (OutcryException e) {
      throw e.code() == Status.Code.NOT_FOUND
          ? Failure.failed("unknown symbol " + symbol + " (see 'outcry instruments')")
          : e;
    }
  }

  /** Adds an explanation to a rejection, unless the exchange can no longer be asked for one. */
  static RuntimeException explained(RejectedException rejection, Market market, Request request) {
    try {
      Shortfall shortfall = rejection.shortfall().orElse(Shortfall.getDefaultInstance());
      String explanation = market.explain(request, rejection.reason(), shortfall);
      return Failure.failed(Words.rejection(rejection.reason(), explanation));
    } catch (OutcryException e) {
      return rejection;
    }
  }
}

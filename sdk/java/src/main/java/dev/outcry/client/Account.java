package dev.outcry.client;

import static dev.outcry.client.IdempotentSubmitter.accepted;

import dev.outcry.v1.AccountLimits;
import dev.outcry.v1.AdminServiceGrpc;
import dev.outcry.v1.Balance;
import dev.outcry.v1.CancelAllRequest;
import dev.outcry.v1.FeeRates;
import dev.outcry.v1.GetBalancesRequest;
import dev.outcry.v1.GetOrderRequest;
import dev.outcry.v1.GetOrderResponse;
import dev.outcry.v1.ListOpenOrdersRequest;
import dev.outcry.v1.ListPositionsRequest;
import dev.outcry.v1.Order;
import dev.outcry.v1.Position;
import dev.outcry.v1.Request;
import dev.outcry.v1.SetAccountFeesRequest;
import dev.outcry.v1.SetAccountLimitsRequest;
import dev.outcry.v1.SetAccountSuspendedRequest;
import dev.outcry.v1.Side;
import dev.outcry.v1.SubmitResponse;
import dev.outcry.v1.TradingServiceGrpc;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** One account's orders, money and limits. A query sees every request answered before it. */
public final class Account {
  private final OutcryClient client;
  private final String name;

  Account(OutcryClient client, String name) {
    this.client = client;
    this.name = name;
  }

  /** Returns the account's name. */
  public String name() {
    return name;
  }

  /**
   * Runs an instruction exactly once, and returns the resulting state of its order, with its fills.
   *
   * @throws RejectedException if it broke a rule of the market
   * @throws OutcomeUnknownException if no answer came in time
   */
  public SubmitResponse submit(Instruction instruction) {
    return UnaryCalls.await(submitAsync(instruction));
  }

  /**
   * As {@link #submit(Instruction)}, with your own idempotency key of 1 to 64 bytes. For an hour,
   * repeating the request with that key returns the first result and runs nothing. Give a new order
   * an id with {@link NewOrder#id(long)}, so that the repeat is the same request.
   */
  public SubmitResponse submit(Instruction instruction, String idempotencyKey) {
    Request request = instruction.toRequest(name);
    return accepted(request, client.submit(request, idempotencyKey));
  }

  /** As {@link #submit(Instruction)}, without waiting. Calls that overlap run in any order. */
  public CompletableFuture<SubmitResponse> submitAsync(Instruction instruction) {
    Request request = instruction.toRequest(name);
    return client.submitAsync(request).thenApply(response -> accepted(request, response));
  }

  /**
   * Cancels the account's orders in every instrument, on one side, or on both with {@code
   * SIDE_UNSPECIFIED}.
   *
   * @return how many orders it cancelled
   * @throws PartialResultException if some partitions did not answer in time
   */
  public long cancelAll(Side side) {
    return cancelAll(side, UnaryCalls.newKey());
  }

  /**
   * As {@link #cancelAll(Side)}, with your own idempotency key of 1 to 64 bytes. For an hour, a
   * repeat runs only on the partitions that the first call missed, and returns the total count. It
   * spares the orders placed since the first call ran.
   */
  public long cancelAll(Side side, String idempotencyKey) {
    var method = TradingServiceGrpc.getCancelAllMethod();
    var request = CancelAllRequest.newBuilder().setAccount(name).setSide(side).build();
    return client.calls.callWithKey(method, request, idempotencyKey).getCancelled();
  }

  /** Returns a live order and its place in the queue, or nothing if there is no such order. */
  public Optional<GetOrderResponse> order(String symbol, long orderId) {
    GetOrderRequest request =
        GetOrderRequest.newBuilder().setSymbol(symbol).setAccount(name).setOrderId(orderId).build();
    try {
      return Optional.of(client.calls.call(TradingServiceGrpc.getGetOrderMethod(), request));
    } catch (OutcryException e) {
      if (e.code() != Status.Code.NOT_FOUND) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /** Returns the live orders in every instrument, by symbol and then arrival. */
  public List<Order> openOrders() {
    return openOrders("");
  }

  /** Returns the live orders in one instrument, by arrival. */
  public List<Order> openOrders(String symbol) {
    List<Order> orders = new ArrayList<>();
    client.calls.forEachPage(
        TradingServiceGrpc.getListOpenOrdersMethod(),
        ListOpenOrdersRequest.newBuilder().setAccount(name).setSymbol(symbol).build(),
        page -> orders.addAll(page.getOrdersList()));
    return orders;
  }

  /** Returns the positions in every instrument that the account has used, by symbol. */
  public List<Position> positions() {
    return positions("");
  }

  /** Returns the position in one instrument, or nothing if the account has not used it. */
  public Optional<Position> position(String symbol) {
    return positions(symbol).stream().findFirst();
  }

  private List<Position> positions(String symbol) {
    List<Position> positions = new ArrayList<>();
    client.calls.forEachPage(
        TradingServiceGrpc.getListPositionsMethod(),
        ListPositionsRequest.newBuilder().setAccount(name).setSymbol(symbol).build(),
        page -> positions.addAll(page.getPositionsList()));
    return positions;
  }

  /** Returns the account's money by asset, leaving out the assets of which it has none. */
  public List<Balance> balances() {
    GetBalancesRequest request = GetBalancesRequest.newBuilder().setAccount(name).build();
    return client.calls.call(TradingServiceGrpc.getGetBalancesMethod(), request).getBalancesList();
  }

  /** Returns the account's money in one asset, which may be nothing. */
  public Balance balance(String asset) {
    return balances().stream()
        .filter(balance -> balance.getAsset().equals(asset))
        .findFirst()
        .orElse(Balance.newBuilder().setAsset(asset).setFree("0").setHeld("0").build());
  }

  /**
   * Gives the account its own fee rates in one funded instrument. Live orders keep theirs. For
   * operators.
   */
  public void setFees(String symbol, FeeRates rates) {
    setFees(SetAccountFeesRequest.newBuilder().setSymbol(symbol).setRates(rates));
  }

  /** Makes the account pay the instrument's rates again. For operators. */
  public void clearFees(String symbol) {
    setFees(SetAccountFeesRequest.newBuilder().setSymbol(symbol));
  }

  private void setFees(SetAccountFeesRequest.Builder request) {
    client.calls.call(
        AdminServiceGrpc.getSetAccountFeesMethod(),
        request.setAccount(name).setIdempotencyKey(UnaryCalls.newKey()).build());
  }

  /** Replaces the account's own limits in one instrument. Live orders stay. For operators. */
  public void setLimits(String symbol, AccountLimits limits) {
    client.calls.call(
        AdminServiceGrpc.getSetAccountLimitsMethod(),
        SetAccountLimitsRequest.newBuilder()
            .setSymbol(symbol)
            .setAccount(name)
            .setLimits(limits)
            .setIdempotencyKey(UnaryCalls.newKey())
            .build());
  }

  /**
   * Stops the account trading, cancels its orders and returns their number. For operators.
   *
   * @throws PartialResultException if some partitions did not answer in time
   */
  public long suspend() {
    return suspend(UnaryCalls.newKey());
  }

  /** As {@link #suspend()}, under a key as in {@link #cancelAll(Side, String)}. */
  public long suspend(String idempotencyKey) {
    return setSuspended(true, idempotencyKey);
  }

  /** Lifts a suspension. For operators. */
  public void resume() {
    resume(UnaryCalls.newKey());
  }

  /** As {@link #resume()}, under a key as in {@link #cancelAll(Side, String)}. */
  public void resume(String idempotencyKey) {
    setSuspended(false, idempotencyKey);
  }

  private long setSuspended(boolean suspended, String key) {
    var method = AdminServiceGrpc.getSetAccountSuspendedMethod();
    var request = SetAccountSuspendedRequest.newBuilder().setAccount(name).setSuspended(suspended);
    return client.calls.callWithKey(method, request.build(), key).getCancelled();
  }
}

package dev.outcry.gateway.rpc;

import dev.outcry.gateway.access.Caller;
import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.gateway.rpc.RpcDispatcher.CallContext;
import dev.outcry.history.read.HistoryReader;
import dev.outcry.journal.directory.Directory;
import dev.outcry.v1.HistoryServiceGrpc;
import dev.outcry.v1.KeyRole;
import dev.outcry.v1.ListLedgerEntriesRequest;
import dev.outcry.v1.ListLedgerEntriesResponse;
import dev.outcry.wire.Names;
import io.grpc.BindableService;
import io.grpc.Deadline;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Serves HistoryService. It checks names and permissions, and leaves the rest to the reader.
 *
 * @param history null if this gateway has no database
 */
record HistoryRpc(
    @Nullable HistoryReader history, SymbolDirectory symbols, int partitions, RpcDispatcher rpc)
    implements BindableService {
  /** A call stops waiting this long before its deadline, so that its caller learns why. */
  private static final long MARGIN_MS = 600;

  @Override
  public ServerServiceDefinition bindService() {
    return RpcDispatcher.service(
        HistoryServiceGrpc.getServiceDescriptor(),
        rpc.unary(
            HistoryServiceGrpc.getGetOrderHistoryMethod(),
            (request, context) -> {
              RpcArguments.account(context, request.getAccount());
              return inSymbol(
                  context, request.getSymbol(), (reader, scope) -> reader.order(request, scope));
            }),
        rpc.unary(
            HistoryServiceGrpc.getListOrderHistoryMethod(),
            (request, context) -> {
              RpcArguments.require(
                  !request.hasOrderId() || !request.getAccount().isEmpty(),
                  "an order id needs an account");
              return ofTrading(
                  context,
                  request.getAccount(),
                  request.getSymbol(),
                  (reader, scope) -> reader.orders(request, scope));
            }),
        rpc.unary(
            HistoryServiceGrpc.getListFillsMethod(),
            (request, context) ->
                ofTrading(
                    context,
                    request.getAccount(),
                    request.getSymbol(),
                    (reader, scope) -> reader.fills(request, scope))),
        rpc.unary(HistoryServiceGrpc.getListLedgerEntriesMethod(), this::ledger),
        rpc.unary(
            HistoryServiceGrpc.getListTradeHistoryMethod(),
            (request, context) ->
                inSymbol(
                    context,
                    request.getSymbol(),
                    (reader, scope) -> reader.trades(request, scope))),
        rpc.unary(
            HistoryServiceGrpc.getListCandleHistoryMethod(),
            (request, context) ->
                inSymbol(
                    context,
                    request.getSymbol(),
                    (reader, scope) -> reader.candles(request, scope))));
  }

  /** A call on the reader. */
  private interface Read<R>
      extends BiFunction<HistoryReader, HistoryReader.Scope, CompletableFuture<R>> {}

  private <R> CompletableFuture<R> ofTrading(
      CallContext context, String account, String symbol, Read<R> read) {
    if (account.isEmpty()) {
      RpcArguments.require(!symbol.isEmpty(), "give an account, a symbol or both");
      requireEveryAccount(context.caller().isOperator());
    } else {
      RpcArguments.account(context, account);
    }
    return symbol.isEmpty() ? everywhere(context, read) : inSymbol(context, symbol, read);
  }

  private CompletableFuture<ListLedgerEntriesResponse> ledger(
      ListLedgerEntriesRequest request, CallContext context) {
    String account = request.getAccount();
    String asset = request.getAsset();
    Caller caller = context.caller();
    if (account.isEmpty()) {
      RpcArguments.require(!asset.isEmpty(), "give an account, an asset or both");
      requireEveryAccount(caller.isOperator() || caller.role() == KeyRole.KEY_ROLE_TREASURY);
    } else {
      RpcArguments.require(Names.isHolder(account), Names.ACCOUNT_RULE);
      caller.requireBalancesOf(account);
    }
    RpcArguments.require(asset.isEmpty() || Names.isAsset(asset), Names.ASSET_RULE);
    Predicate<Directory> listed = known -> asset.isEmpty() || known.assets().containsKey(asset);
    return symbols
        .having(listed)
        .thenCompose(
            known -> {
              if (!listed.test(known)) {
                throw Status.NOT_FOUND
                    .withDescription("the asset " + asset + " is not listed")
                    .asRuntimeException();
              }
              return everywhere(context, (reader, scope) -> reader.ledger(request, scope));
            });
  }

  private static void requireEveryAccount(boolean permitted) {
    if (!permitted) {
      throw Status.PERMISSION_DENIED
          .withDescription("this API key sees only its own accounts, so name one")
          .asRuntimeException();
    }
  }

  private <R> CompletableFuture<R> everywhere(CallContext context, Read<R> read) {
    return run(context, read, IntStream.range(0, partitions).boxed().toList());
  }

  private <R> CompletableFuture<R> inSymbol(CallContext context, String symbol, Read<R> read) {
    return symbols.require(symbol).thenCompose(partition -> run(context, read, List.of(partition)));
  }

  private <R> CompletableFuture<R> run(CallContext context, Read<R> read, List<Integer> in) {
    if (history == null) {
      throw Status.FAILED_PRECONDITION
          .withDescription("this gateway serves no history: start it with --history JDBC_URL")
          .asRuntimeException();
    }
    Deadline deadline = context.deadline();
    Duration patience =
        deadline == null
            ? HistoryReader.LONGEST_WAIT
            : Duration.ofMillis(deadline.timeRemaining(TimeUnit.MILLISECONDS) - MARGIN_MS);
    // Answers are sent from the gateway's thread.
    return read.apply(history, new HistoryReader.Scope(in, patience))
        .thenApplyAsync(answer -> answer, rpc.loop());
  }
}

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
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import java.util.List;
import java.util.concurrent.CompletableFuture;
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

  @Override
  public ServerServiceDefinition bindService() {
    return RpcDispatcher.service(
        HistoryServiceGrpc.getServiceDescriptor(),
        rpc.unary(
            HistoryServiceGrpc.getGetOrderHistoryMethod(),
            (request, context) -> {
              RpcArguments.account(context, request.getAccount());
              return inSymbol(request.getSymbol(), (reader, in) -> reader.order(request, in));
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
                  (reader, in) -> reader.orders(request, in));
            }),
        rpc.unary(
            HistoryServiceGrpc.getListFillsMethod(),
            (request, context) ->
                ofTrading(
                    context,
                    request.getAccount(),
                    request.getSymbol(),
                    (reader, in) -> reader.fills(request, in))),
        rpc.unary(HistoryServiceGrpc.getListLedgerEntriesMethod(), this::ledger),
        rpc.query(
            HistoryServiceGrpc.getListTradeHistoryMethod(),
            request -> inSymbol(request.getSymbol(), (reader, in) -> reader.trades(request, in))),
        rpc.query(
            HistoryServiceGrpc.getListCandleHistoryMethod(),
            request -> inSymbol(request.getSymbol(), (reader, in) -> reader.candles(request, in))));
  }

  /** A call on the reader, given the partitions that can have rows of its answer. */
  private interface Read<R>
      extends BiFunction<HistoryReader, List<Integer>, CompletableFuture<R>> {}

  private <R> CompletableFuture<R> ofTrading(
      CallContext context, String account, String symbol, Read<R> read) {
    if (account.isEmpty()) {
      RpcArguments.require(!symbol.isEmpty(), "give an account, a symbol or both");
      requireEveryAccount(context.caller().isOperator());
    } else {
      RpcArguments.account(context, account);
    }
    return symbol.isEmpty() ? everywhere(read) : inSymbol(symbol, read);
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
              return everywhere((reader, in) -> reader.ledger(request, in));
            });
  }

  private static void requireEveryAccount(boolean permitted) {
    if (!permitted) {
      throw Status.PERMISSION_DENIED
          .withDescription("this API key sees only its own accounts, so name one")
          .asRuntimeException();
    }
  }

  private <R> CompletableFuture<R> everywhere(Read<R> read) {
    return run(read, IntStream.range(0, partitions).boxed().toList());
  }

  private <R> CompletableFuture<R> inSymbol(String symbol, Read<R> read) {
    return symbols.require(symbol).thenCompose(partition -> run(read, List.of(partition)));
  }

  private <R> CompletableFuture<R> run(Read<R> read, List<Integer> in) {
    if (history == null) {
      throw Status.FAILED_PRECONDITION
          .withDescription("this gateway serves no history: start it with --history JDBC_URL")
          .asRuntimeException();
    }
    // Answers are sent from the gateway's thread.
    return read.apply(history, in).thenApplyAsync(answer -> answer, rpc.loop());
  }
}

package dev.outcry.gateway.rpc;

import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.v1.PageQuery;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.ListInstrumentsRequest;
import dev.outcry.v1.ListInstrumentsResponse;
import io.grpc.Status;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Pages through the directory, giving the status of each symbol that has been listed. */
final class InstrumentList {
  private final Gateway gateway;

  InstrumentList(Gateway gateway) {
    this.gateway = gateway;
  }

  CompletableFuture<ListInstrumentsResponse> page(ListInstrumentsRequest request) {
    PageQuery query = RpcArguments.page(request.getPageSize(), request.getPageToken()).build();
    return gateway
        .symbols()
        .refresh()
        .thenCompose(done -> page(query, request.getIncludeDelisted()));
  }

  private CompletableFuture<ListInstrumentsResponse> page(
      PageQuery query, boolean includeDelisted) {
    var rest = gateway.symbols().known().symbols().tailMap(query.getAfter().getSymbol(), false);
    List<String> symbols = rest.keySet().stream().limit(query.getSize()).toList();
    ListInstrumentsResponse.Builder page = ListInstrumentsResponse.newBuilder();
    if (!symbols.isEmpty() && rest.higherKey(symbols.get(symbols.size() - 1)) != null) {
      page.setNextPageToken(SymbolPage.tokenAfter(symbols.get(symbols.size() - 1)));
    }
    return UnaryCallSender.all(symbols.stream().map(this::statusOf).toList())
        .thenApply(
            statuses -> {
              statuses.stream()
                  .flatMap(Optional::stream)
                  .filter(status -> includeDelisted || !status.getDelisted())
                  .forEach(page::addInstruments);
              return page.build();
            });
  }

  /** Gives nothing for a symbol that was pinned but never listed, as after a gateway's crash. */
  private CompletableFuture<Optional<InstrumentStatus>> statusOf(String symbol) {
    return gateway
        .markets()
        .status()
        .of(symbol)
        .thenApply(view -> Optional.of(view.latest().getStatus()))
        .exceptionally(
            failure -> {
              if (Status.fromThrowable(failure).getCode() != Status.Code.NOT_FOUND) {
                throw new CompletionException(failure);
              }
              return Optional.empty();
            });
  }
}

package dev.outcry.client;

import dev.outcry.v1.GetInstrumentRequest;
import dev.outcry.v1.GetInstrumentResponse;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.MarketDataServiceGrpc;
import dev.outcry.wire.Names;
import io.grpc.Status;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;

/** The symbols seen so far and their units. Neither changes once an instrument is listed. */
final class InstrumentCache {
  private final Map<String, Units> known = new ConcurrentHashMap<>();
  private final UnaryCalls calls;

  InstrumentCache(UnaryCalls calls) {
    this.calls = calls;
  }

  InstrumentStatus remember(InstrumentStatus status) {
    known.put(status.getInstrument().getSymbol(), Units.of(status.getInstrument()));
    return status;
  }

  private CompletableFuture<GetInstrumentResponse> fetch(String symbol) {
    GetInstrumentRequest request = GetInstrumentRequest.newBuilder().setSymbol(symbol).build();
    return calls
        .start(MarketDataServiceGrpc.getGetInstrumentMethod(), request)
        .thenApply(
            response -> {
              remember(response.getStatus());
              return response;
            });
  }

  /** Asks the exchange for the instrument as it is now. */
  GetInstrumentResponse get(String symbol) {
    return UnaryCalls.await(fetch(symbol));
  }

  Units units(String symbol) {
    Units units = known.get(symbol);
    return units != null ? units : Units.of(get(symbol).getStatus().getInstrument());
  }

  /** Tells whether the symbol has ever been listed. The future fails if the exchange cannot say. */
  CompletableFuture<Boolean> isListed(String symbol) {
    if (known.containsKey(symbol) || !Names.isSymbol(symbol)) {
      return CompletableFuture.completedFuture(Names.isSymbol(symbol));
    }
    return fetch(symbol)
        .thenApply(response -> true)
        .exceptionally(
            error -> {
              if (error.getCause() instanceof OutcryException failure
                  && failure.code() == Status.Code.NOT_FOUND) {
                return false;
              }
              throw new CompletionException(error);
            });
  }
}

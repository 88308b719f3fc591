package dev.outcry.gateway.orders;

import dev.outcry.codec.EncodedRequest;
import dev.outcry.gateway.routing.CommandStream;
import dev.outcry.gateway.routing.InFlightCommands;
import dev.outcry.journal.directory.Directory;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Refusal;
import dev.outcry.log.v1.Requests;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Resend;
import dev.outcry.wire.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Groups one stream's requests by symbol into numbered commands.
 *
 * <p>The requests of a command have consecutive numbers, since the log holds only the first. On a
 * resumable stream the client gives the numbers, and only the next one in each symbol is taken: a
 * lower one is already on its way, and a higher one gets a {@link Resend}. A request that the
 * gateway refuses still uses its number, as a {@link Refusal} in the log. Otherwise a copy sent
 * through another gateway could run after the client had been told of the rejection.
 *
 * <p>Once no more can be queued for a stalled partition, its requests must still be read, to reach
 * those for other partitions. A resumable stream's are dropped, and asked for again when there is
 * room. Any other stream's are rejected. But one of those that has used no other partition is just
 * held back.
 */
final class RequestBatcher {
  /** Whether a message's requests can be taken now. */
  enum Admission {
    READY,
    /** It names a symbol that the directory may have gained since it was last read. */
    UNKNOWN_SYMBOL,
    /** The stream, or a partition that it names, has too much unanswered. */
    CONGESTED
  }

  private static final int COMMAND_BYTES = 32 << 10;
  private static final int MAX_RESEND_ROUNDS = 3;
  private static final int ECHOED_SYMBOL_LENGTH = 256;

  private final OrderStreamOptions options;
  private final Requests lease;
  private final CommandStream commands;
  private final Directory directory;
  private final ResponseBatcher responses;
  private final Map<String, SymbolBatch> batches = new HashMap<>();
  private final List<SymbolBatch> open = new ArrayList<>();
  private final Set<String> resendRequested = new HashSet<>();

  /** The symbols whose dropped requests have yet to be asked for. */
  private final Map<String, SymbolBatch> dropping = new LinkedHashMap<>();

  /** Creates a batcher for one connection of a stream. */
  RequestBatcher(
      OrderStreamOptions options,
      long connection,
      CommandStream commands,
      Directory directory,
      ResponseBatcher responses) {
    this.options = options;
    lease =
        options.leaseMs() == 0
            ? Requests.getDefaultInstance()
            : Requests.newBuilder().setLeaseMs(options.leaseMs()).setConnection(connection).build();
    this.commands = commands;
    this.directory = directory;
    this.responses = responses;
  }

  Admission admit(List<EncodedRequest> requests) {
    if (commands.isWindowFull()) {
      return Admission.CONGESTED;
    }
    Admission admission = Admission.READY;
    boolean overflows = false;
    for (EncodedRequest request : requests) {
      SymbolBatch batch = batchOf(request.symbol());
      if (batch != null && batch.inFlight.isCongested()) {
        return Admission.CONGESTED;
      } else if (batch == null && Names.isSymbol(request.symbol())) {
        admission = Admission.UNKNOWN_SYMBOL;
      }
      overflows |= batch != null && batch.inFlight.isOverflowing();
    }
    return overflows && !options.resumable() && commands.isWhollyStalled()
        ? Admission.CONGESTED
        : admission;
  }

  /** Takes the requests of a message that was admitted. They leave at the next {@link #flush}. */
  void take(List<EncodedRequest> requests) {
    resendRequested.clear();
    for (EncodedRequest request : requests) {
      // Uses only the symbols that admit() saw: one listed since could start out of order.
      SymbolBatch batch = batches.get(request.symbol());
      if (options.resumable() && request.number() <= 0) {
        reject(request, RejectReason.REJECT_REASON_INVALID_REQUEST);
      } else if (batch == null) {
        refuseSymbol(request);
      } else if (batch.inFlight.isOverflowing()
          || (!dropping.isEmpty() && dropping.containsKey(request.symbol()))) {
        shed(batch, request);
      } else if (isNext(batch, request)) {
        batch.add(request, refusalOf(request));
      }
    }
  }

  void flush() {
    open.forEach(SymbolBatch::close);
    open.clear();
    if (!dropping.isEmpty()) {
      dropping.entrySet().removeIf(symbol -> askAgain(symbol.getKey(), symbol.getValue()));
    }
  }

  private void shed(SymbolBatch batch, EncodedRequest request) {
    if (options.resumable()) {
      batch.inFlight.startAt(request.number());
      batch.lastDropped = Math.max(batch.lastDropped, request.number());
      dropping.put(request.symbol(), batch);
    } else {
      reject(request, RejectReason.REJECT_REASON_PARTITION_STALLED);
    }
  }

  private boolean askAgain(String symbol, SymbolBatch batch) {
    if (!batch.inFlight.hasRoom()) {
      return false;
    }
    responses.add(
        Resend.newBuilder().setSymbol(symbol).setFromNumber(batch.inFlight.nextNumber()).build());
    return true;
  }

  /** Returns whether anything waits for a partition to have room. */
  boolean awaitsRoom() {
    return commands.hasQueued() || !dropping.isEmpty();
  }

  /** Returns whether some requests were dropped, and have not come again. */
  boolean lacksRequests() {
    return batches.values().stream()
        .anyMatch(
            batch -> batch.lastDropped > 0 && batch.lastDropped >= batch.inFlight.nextNumber());
  }

  /**
   * Returns whether the client has resent repeatedly without going back to this number. It must
   * then hold an outcome that the exchange has no record of, so asking again is useless.
   */
  boolean cannotResendFrom(String symbol, long number) {
    SymbolBatch batch = batches.get(symbol);
    return batch != null && batch.lowestNumber > number && batch.lowestRepeats >= MAX_RESEND_ROUNDS;
  }

  private @Nullable SymbolBatch batchOf(String symbol) {
    SymbolBatch batch = batches.get(symbol);
    if (batch == null) {
      int partition = directory.partitionOf(symbol);
      if (partition != Directory.UNKNOWN) {
        batch = new SymbolBatch(commands.inFlight(symbol, partition));
        batches.put(symbol, batch);
      }
    }
    return batch;
  }

  private boolean isNext(SymbolBatch batch, EncodedRequest request) {
    if (!options.resumable()) {
      batch.inFlight.startAt(1);
      return true;
    }
    if (request.number() <= batch.lowestNumber) {
      batch.lowestRepeats = request.number() == batch.lowestNumber ? batch.lowestRepeats + 1 : 1;
      batch.lowestNumber = request.number();
    }
    batch.inFlight.startAt(request.number());
    long next = batch.inFlight.nextNumber() + batch.requests.size();
    if (request.number() > next && resendRequested.add(request.symbol())) {
      responses.add(Resend.newBuilder().setSymbol(request.symbol()).setFromNumber(next).build());
    }
    return request.number() == next;
  }

  /** Returns the reason to refuse a request, or UNSPECIFIED to pass it on. */
  private RejectReason refusalOf(EncodedRequest request) {
    if (request.bytes() > OrderStreams.MAX_REQUEST_BYTES) {
      return RejectReason.REJECT_REASON_INVALID_REQUEST;
    }
    if (!options.caller().maySend(request.account(), request.setsPhase())) {
      return RejectReason.REJECT_REASON_NOT_PERMITTED;
    }
    return responses.follow(request.account())
        ? RejectReason.REJECT_REASON_UNSPECIFIED
        : RejectReason.REJECT_REASON_TOO_MANY_ACCOUNTS;
  }

  /** A resumable stream is asked to resend, since another gateway may know the symbol by now. */
  private void refuseSymbol(EncodedRequest request) {
    if (!options.resumable() || !Names.isSymbol(request.symbol())) {
      reject(request, RejectReason.REJECT_REASON_UNKNOWN_SYMBOL);
    } else if (resendRequested.add(request.symbol())) {
      responses.add(
          Resend.newBuilder()
              .setSymbol(request.symbol())
              .setFromNumber(request.number())
              .setUnknownSymbol(true)
              .build());
    }
  }

  private void reject(EncodedRequest request, RejectReason reason) {
    String symbol = request.symbol();
    responses.add(
        Outcome.newBuilder()
            .setSymbol(symbol.length() <= ECHOED_SYMBOL_LENGTH ? symbol : "")
            .setTag(request.tag())
            .setNumber(options.resumable() ? request.number() : 0)
            .setRejectReason(reason)
            .build());
  }

  /** The requests in one symbol that will be sent as one command. */
  private final class SymbolBatch {
    final InFlightCommands inFlight;
    final List<EncodedRequest> requests = new ArrayList<>();
    int bytes;
    boolean isOpen;
    long lowestNumber = Long.MAX_VALUE;
    int lowestRepeats;
    long lastDropped;

    SymbolBatch(InFlightCommands inFlight) {
      this.inFlight = inFlight;
    }

    void add(EncodedRequest request, RejectReason refusal) {
      if (refusal != RejectReason.REJECT_REASON_UNSPECIFIED) {
        send();
        inFlight.send(
            Command.newBuilder()
                .setRefusal(Refusal.newBuilder().setTag(request.tag()).setReason(refusal)));
        return;
      }
      if (!isOpen) {
        isOpen = true;
        open.add(this);
      }
      requests.add(request);
      bytes += request.encoded().size();
      if (bytes >= COMMAND_BYTES) {
        send();
      }
    }

    void close() {
      send();
      isOpen = false;
    }

    private void send() {
      if (requests.isEmpty()) {
        return;
      }
      inFlight.send(requests, lease);
      requests.clear();
      bytes = 0;
    }
  }
}

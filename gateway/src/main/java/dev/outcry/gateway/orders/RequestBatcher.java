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
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sorts one stream's requests by symbol into numbered commands. */
final class RequestBatcher {
  /** Whether a message's requests can be taken now. */
  enum Admission {
    READY,
    /** It names a symbol that the directory may have gained since it was last read. */
    UNKNOWN_SYMBOL,
    /** The stream, or a partition that it names, has too much unanswered. */
    CONGESTED
  }

  private static final int WINDOW_BYTES = 512 << 10;
  private static final int COMMAND_BYTES = 32 << 10;
  private static final int MAX_RESEND_ROUNDS = 3;
  private static final int ECHOED_SYMBOL_LENGTH = 256;

  private final OrderStreamOptions terms;
  private final Requests lease;
  private final CommandStream sender;
  private final Directory directory;
  private final ResponseBatcher responses;
  private final Function<EncodedRequest, RejectReason> vetting;
  private final Map<String, Run> runs = new HashMap<>();
  private final List<Run> open = new ArrayList<>();
  private final Set<String> askedFor = new HashSet<>();

  /**
   * Starts with no symbol.
   *
   * @param vetting gives the reason to refuse a request, or the unspecified one to pass it on
   */
  RequestBatcher(
      OrderStreamOptions terms,
      long connection,
      CommandStream sender,
      Directory directory,
      ResponseBatcher responses,
      Function<EncodedRequest, RejectReason> vetting) {
    this.terms = terms;
    lease =
        terms.leaseMs() == 0
            ? Requests.getDefaultInstance()
            : Requests.newBuilder().setLeaseMs(terms.leaseMs()).setConnection(connection).build();
    this.sender = sender;
    this.directory = directory;
    this.responses = responses;
    this.vetting = vetting;
  }

  Admission admit(List<EncodedRequest> requests) {
    if (sender.unansweredBytes() >= WINDOW_BYTES) {
      return Admission.CONGESTED;
    }
    Admission admission = Admission.READY;
    for (EncodedRequest request : requests) {
      Run run = runOf(request.symbol());
      if (run != null && run.lane.isCongested()) {
        return Admission.CONGESTED;
      } else if (run == null && Names.isSymbol(request.symbol())) {
        admission = Admission.UNKNOWN_SYMBOL;
      }
    }
    return admission;
  }

  /** Takes the requests of a message that was admitted. They leave at the next {@link #seal}. */
  void take(List<EncodedRequest> requests) {
    askedFor.clear();
    for (EncodedRequest request : requests) {
      // Not the directory itself: a symbol that appeared in mid-message would be taken out of turn.
      Run run = runs.get(request.symbol());
      if (terms.resumable() && request.number() <= 0) {
        reject(request, RejectReason.REJECT_REASON_INVALID_REQUEST);
      } else if (run == null) {
        refuseSymbol(request);
      } else if (isNext(run, request)) {
        run.add(request, vetting.apply(request));
      }
    }
  }

  void seal() {
    open.forEach(Run::close);
    open.clear();
  }

  /**
   * Returns whether the client has gone back again and again, but never as far as this number. It
   * then holds an outcome for a request that the exchange has no record of, and asking is useless.
   */
  boolean keepsStartingAfter(String symbol, long number) {
    Run run = runs.get(symbol);
    return run != null && run.lowestNumber > number && run.timesLowestCame >= MAX_RESEND_ROUNDS;
  }

  private @Nullable Run runOf(String symbol) {
    Run run = runs.get(symbol);
    if (run == null) {
      int partition = directory.partitionOf(symbol);
      if (partition != Directory.UNKNOWN) {
        run = new Run(sender.lane(symbol, partition));
        runs.put(symbol, run);
      }
    }
    return run;
  }

  private boolean isNext(Run run, EncodedRequest request) {
    if (!terms.resumable()) {
      run.lane.startAt(1);
      return true;
    }
    if (request.number() <= run.lowestNumber) {
      run.timesLowestCame = request.number() == run.lowestNumber ? run.timesLowestCame + 1 : 1;
      run.lowestNumber = request.number();
    }
    run.lane.startAt(request.number());
    long next = run.lane.nextNumber() + run.requests.size();
    if (request.number() > next && askedFor.add(request.symbol())) {
      responses.add(Resend.newBuilder().setSymbol(request.symbol()).setFromNumber(next).build());
    }
    return request.number() == next;
  }

  /** A numbered request may yet run through another gateway, if its symbol could ever be listed. */
  private void refuseSymbol(EncodedRequest request) {
    if (!terms.resumable() || !Names.isSymbol(request.symbol())) {
      reject(request, RejectReason.REJECT_REASON_UNKNOWN_SYMBOL);
    } else if (askedFor.add(request.symbol())) {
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
            .setNumber(terms.resumable() ? request.number() : 0)
            .setRejectReason(reason)
            .build());
  }

  /** The requests in one symbol that will leave as one command. */
  private final class Run {
    final InFlightCommands lane;
    final List<EncodedRequest> requests = new ArrayList<>();
    int bytes;
    boolean isOpen;
    long lowestNumber = Long.MAX_VALUE;
    int timesLowestCame;

    Run(InFlightCommands lane) {
      this.lane = lane;
    }

    void add(EncodedRequest request, RejectReason refusal) {
      if (refusal != RejectReason.REJECT_REASON_UNSPECIFIED) {
        send();
        lane.send(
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
      lane.send(requests, lease);
      requests.clear();
      bytes = 0;
    }
  }
}

package dev.outcry.replay.venue;

import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.Movement;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.v1.SubmitMovementResponse;
import io.grpc.Status;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A running exchange, through one pipelined stream of the SDK, and a call for each movement. */
public final class RemoteVenue implements Venue {
  /** An outage of two minutes, and time for the exchange to catch up after it. */
  private static final Duration TIMEOUT = Duration.ofSeconds(135);

  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);
  private static final Duration RETRY_PAUSE = Duration.ofMillis(250);

  private record SentMovement(
      Movement movement, long tag, CompletableFuture<SubmitMovementResponse> result) {}

  private final OutcryClient client;
  private final Consumer<String> notes;
  private final Queue<SentMovement> movements = new ArrayDeque<>();
  private OrderListener listener = new OrderListener() {};
  private volatile @Nullable OrderStream stream;

  /** While {@link #sendAndWait} runs, its outcome comes here and not to the listener. */
  private volatile @Nullable CompletableFuture<Outcome> awaited;

  private volatile boolean gaveUp;

  /**
   * Connects to one of the gateways.
   *
   * @param notes told of lost and regained connections, from another thread
   */
  public RemoteVenue(OutcryClient.Builder gateways, Consumer<String> notes) {
    this.notes = notes;
    client = gateways.timeout(TIMEOUT).connectTimeout(CONNECT_TIMEOUT).connect();
  }

  @Override
  public void listen(OrderListener listener) {
    this.listener = listener;
    // A trade's other party can be anyone, and only its own report has its order id.
    stream = client.openStream(StreamSettings.defaults().withAllAccounts(), relayTo(listener));
  }

  /** As when a server starts, an instrument that has been delisted stays so. */
  @Override
  public void list(List<Asset> assets, Collection<Instrument> instruments) {
    assets.forEach(client::putAsset);
    for (Instrument terms : instruments) {
      InstrumentStatus listed = client.putInstrumentIfNew(terms);
      if (!listed.getDelisted() && !listed.getInstrument().equals(terms)) {
        client.putInstrument(terms);
      }
    }
  }

  @Override
  public Instrument listIfNew(Instrument terms) {
    return client.putInstrumentIfNew(terms).getInstrument();
  }

  @Override
  public boolean takesTime() {
    return false;
  }

  @Override
  public boolean runsInOrder() {
    return false;
  }

  @Override
  public void advanceTo(long timeNs) {}

  @Override
  public void send(Request request) {
    try {
      stream().send(request);
    } catch (OutcryException e) {
      throw explain(e);
    }
  }

  @Override
  public void send(Movement movement, long tag) {
    movements.add(new SentMovement(movement, tag, client.treasury().submitAsync(movement)));
  }

  @Override
  public void sendAndWait(Request request) {
    Supplier<Outcome> attempt =
        () -> {
          var outcome = new CompletableFuture<Outcome>();
          awaited = outcome;
          send(request);
          flush();
          awaited = null;
          return outcome.join();
        };
    deliverWhenInReach(attempt.get(), attempt);
  }

  /** Waits for the movements, so that their failures do not go unseen in a slow replay. */
  @Override
  public void push() {
    while (!movements.isEmpty()) {
      SentMovement sent = movements.remove();
      deliverWhenInReach(
          outcome(sent, join(sent.result())),
          () -> outcome(sent, client.treasury().submit(sent.movement())));
    }
  }

  @Override
  public void flush() {
    push();
    try {
      stream().flush();
    } catch (OutcryException e) {
      throw explain(e);
    }
  }

  @Override
  public void forEachRestingOrder(String symbol, Consumer<Order> action) {
    client.forEachRestingOrder(symbol, action);
  }

  @Override
  public List<Balance> balances(String account) {
    return client.account(account).balances();
  }

  @Override
  public void close() {
    client.close();
  }

  /** A refusal for money that is out of reach comes of an outage and changes nothing: try again. */
  private void deliverWhenInReach(Outcome first, Supplier<Outcome> again) {
    long endNs = System.nanoTime() + TIMEOUT.toNanos();
    Outcome outcome = first;
    while (outcome.getRejectReason() == RejectReason.REJECT_REASON_FUNDS_OUT_OF_REACH
        && endNs - System.nanoTime() > 0) {
      LockSupport.parkNanos(RETRY_PAUSE.toNanos());
      outcome = again.get();
    }
    listener.onOutcome(outcome);
  }

  private static Outcome outcome(SentMovement sent, SubmitMovementResponse response) {
    return Outcome.newBuilder()
        .setTag(sent.tag())
        .setRejectReasonValue(response.getRejectReasonValue())
        .build();
  }

  private static SubmitMovementResponse join(CompletableFuture<SubmitMovementResponse> call) {
    try {
      return call.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof OutcryException failure ? failure : e;
    }
  }

  private OrderStream stream() {
    return Objects.requireNonNull(stream, "listen comes first");
  }

  private OutcryException explain(OutcryException failure) {
    String silence = "the exchange has not answered for " + TIMEOUT.toSeconds() + " s";
    return gaveUp && failure.code() == Status.Code.CANCELLED
        ? new OutcryException(Status.Code.DEADLINE_EXCEEDED, silence, failure)
        : failure;
  }

  private OrderListener relayTo(OrderListener listener) {
    return new OrderListener() {
      private boolean lost;

      @Override
      public void onReport(Report report) {
        listener.onReport(report);
      }

      @Override
      public void onOutcome(Outcome outcome) {
        CompletableFuture<Outcome> waiter = awaited;
        if (waiter == null) {
          listener.onOutcome(outcome);
        } else {
          waiter.complete(outcome);
        }
      }

      // Gives up at the first timeout. The stream would retry for ever, and a slow replay would not
      // notice, since it never fills the window.
      @Override
      public void onUnknown(Request request) {
        if (!gaveUp) {
          gaveUp = true;
          stream().close();
        }
      }

      @Override
      public void onDisconnected(String reason) {
        if (!lost) {
          notes.accept("lost the exchange (" + reason + "); trying again");
        }
        lost = true;
      }

      @Override
      public void onConnected(String gateway) {
        if (lost) {
          notes.accept("carrying on at " + gateway);
        }
        lost = false;
      }
    };
  }
}

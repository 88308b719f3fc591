package dev.outcry.replay.venue;

import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import io.grpc.Status;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A running exchange, through one pipelined stream of the SDK. */
public final class RemoteVenue implements Venue {
  /** An outage of two minutes, and time for the exchange to catch up after it. */
  private static final Duration TIMEOUT = Duration.ofSeconds(135);

  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);

  private final OutcryClient client;
  private final Consumer<String> notes;
  private volatile @Nullable OrderStream stream;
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
    // A trade's other party can be anyone, and only its own report has its order id.
    stream = client.openStream(StreamSettings.defaults().withAllAccounts(), relayTo(listener));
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
  public void flush() {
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
  public void close() {
    client.close();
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
        listener.onOutcome(outcome);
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

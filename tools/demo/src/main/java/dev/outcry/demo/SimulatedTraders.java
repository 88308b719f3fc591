package dev.outcry.demo;

import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a two-sided market going in a few invented instruments, on one thread, until closed. */
public final class SimulatedTraders implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SimulatedTraders.class);
  private static final long STEP_NS = 125_000_000;
  private static final long RETRY_NS = 2_000_000_000;

  /** With this many unanswered, the exchange is down or busy, and more would arrive stale. */
  private static final int MAX_UNANSWERED = 500;

  private final OutcryClient client;
  private final Map<String, InstrumentTraders> bySymbol = new LinkedHashMap<>();
  private final Thread thread = new Thread(this::run, "outcry-traders");
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();
  private @Nullable OrderStream stream;
  private volatile boolean streamFailed;
  private volatile boolean closing;

  private SimulatedTraders(OutcryClient client) {
    this.client = client;
    SplittableRandom random = new SplittableRandom();
    for (DemoInstrument instrument : DemoInstrument.ALL) {
      Instrument terms = client.putInstrumentIfNew(instrument.terms()).getInstrument();
      bySymbol.put(terms.getSymbol(), new InstrumentTraders(instrument, terms, random.split()));
    }
  }

  /**
   * Lists the instruments that are new, and returns once the first quotes are in the book. The
   * client stays the caller's, to be closed after the traders.
   *
   * @throws OutcryException if the exchange does not get that far
   */
  public static SimulatedTraders start(OutcryClient client) {
    SimulatedTraders traders = new SimulatedTraders(client);
    traders.step().flush();
    traders.thread.setDaemon(true);
    traders.thread.start();
    return traders;
  }

  public List<String> symbols() {
    return List.copyOf(bySymbol.keySet());
  }

  /** Completes after {@link #close}, or exceptionally on a fault. An outage is not a fault. */
  public CompletableFuture<Void> stopped() {
    return stopped.copy();
  }

  /** Stops without waiting for the exchange. The last quotes stay until the next start. */
  @Override
  public void close() {
    closing = true;
    thread.interrupt();
    stopped.exceptionally(fault -> null).join();
  }

  private void run() {
    try {
      LockSupport.parkNanos(STEP_NS);
      while (!closing) {
        LockSupport.parkNanos(tryStep() ? STEP_NS : RETRY_NS);
      }
      dropStream();
      stopped.complete(null);
    } catch (RuntimeException | Error e) {
      LOG.error("The simulated traders have stopped", e);
      stopped.completeExceptionally(e);
    }
  }

  private boolean tryStep() {
    try {
      step();
      return true;
    } catch (OutcryException e) {
      if (!closing) {
        LOG.warn("The simulated traders will try again: {}", e.getMessage());
      }
      streamFailed = true;
      return false;
    }
  }

  private OrderStream step() {
    if (streamFailed) {
      dropStream();
    }
    OrderStream orders = stream != null ? stream : openStream();
    if (orders.unanswered() < MAX_UNANSWERED) {
      bySymbol.values().forEach(traders -> traders.step().forEach(orders::send));
    }
    return orders;
  }

  private OrderStream openStream() {
    streamFailed = false;
    OrderStream orders = client.openStream(StreamSettings.defaults(), new Listener());
    stream = orders;
    bySymbol.forEach(
        (symbol, traders) ->
            traders.takeOver(client.market(symbol).depth(1)).forEach(orders::send));
    return orders;
  }

  private void dropStream() {
    if (stream != null) {
      // An interrupted thread does not wait for outcomes, which may never come.
      Thread.currentThread().interrupt();
      stream.close();
      stream = null;
      if (Thread.interrupted() && closing) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private final class Listener implements OrderListener {
    @Override
    public void onReport(Report report) {
      InstrumentTraders traders = bySymbol.get(report.getOrder().getSymbol());
      if (traders != null) {
        traders.onReport(report);
      }
    }

    @Override
    public void onOutcome(Outcome outcome) {
      InstrumentTraders traders = bySymbol.get(outcome.getSymbol());
      if (traders != null) {
        traders.onOutcome(outcome);
      }
    }

    @Override
    public void onFailure(OutcryException failure) {
      LOG.warn("The simulated traders lost their stream: {}", failure.getMessage());
      streamFailed = true;
    }
  }
}

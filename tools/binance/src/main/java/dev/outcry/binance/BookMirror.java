package dev.outcry.binance;

import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.wire.EnumWords;
import dev.outcry.wire.Instruments;
import io.grpc.Status;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps the best levels of a Binance book in one of our instruments, as one account's orders. */
public final class BookMirror {
  /** Half the interval of Binance's depth stream. */
  private static final long ROUND_MS = 50;

  private static final long REOPEN_MS = 1000;
  private static final long WITHDRAW_MS = 5000;
  private static final Duration CANCEL_ON_DISCONNECT = Duration.ofSeconds(5);

  /**
   * Where the liquidity goes.
   *
   * @param symbol our instrument
   * @param account whose orders carry it; its other orders in the instrument are cancelled
   * @param levels how many of each side
   */
  public record Target(String symbol, String account, int levels) {}

  private final BinanceFeed feed;
  private final OutcryClient client;
  private final Target target;
  private final Consumer<String> notes;
  private final PriceGrid grid;
  private boolean ready;

  /**
   * Lists the instrument with Binance's tick and lot, unless it is listed already.
   *
   * @throws BinanceException if it is listed with steps too coarse for Binance's
   */
  public BookMirror(BinanceFeed feed, OutcryClient client, Target target, Consumer<String> notes) {
    this.feed = feed;
    this.client = client;
    this.target = target;
    this.notes = notes;
    PairInfo theirs = feed.listing();
    grid = new PriceGrid(findOrList(client, target.symbol(), theirs).getInstrument(), theirs);
  }

  /** Looks the instrument up first, since only an operator may list one. */
  private static InstrumentStatus findOrList(OutcryClient client, String symbol, PairInfo theirs) {
    try {
      return client.instrument(symbol);
    } catch (OutcryException e) {
      if (e.code() != Status.Code.NOT_FOUND) {
        throw e;
      }
      return client.putInstrumentIfNew(Instruments.of(symbol, theirs.tick(), theirs.lot()));
    }
  }

  /**
   * Mirrors until the thread is interrupted or a lasting fault is thrown, and withdraws the orders
   * either way. An outage of Binance or of the exchange is not such a fault.
   *
   * @param onReady runs once, when the exchange has answered the first book
   */
  public void run(Runnable onReady) throws InterruptedException {
    while (true) {
      try (var session = new Session()) {
        session.quote(onReady);
      } catch (OutcryException e) {
        if (!ready
            || e.code() == Status.Code.UNAUTHENTICATED
            || e.code() == Status.Code.PERMISSION_DENIED) {
          throw e;
        }
        notes.accept("the order stream is lost, and will be opened again: " + e.getMessage());
        Thread.sleep(REOPEN_MS);
      }
    }
  }

  /** One order stream, whose orders end with it. */
  private final class Session implements OrderListener, AutoCloseable {
    private final MirrorOrders orders =
        new MirrorOrders(target.symbol(), target.account(), System.currentTimeMillis() * 1000);
    private final Set<RejectReason> noted =
        EnumSet.of(
            RejectReason.REJECT_REASON_UNSPECIFIED,
            // A user filled the order while its change was on the way.
            RejectReason.REJECT_REASON_UNKNOWN_ORDER);
    private volatile boolean connected = true;
    private volatile @Nullable RuntimeException failure;
    private final OrderStream stream =
        client.openStream(
            StreamSettings.defaults()
                .withAccounts(target.account())
                .withCancelOnDisconnect(CANCEL_ON_DISCONNECT),
            this);

    void quote(Runnable onReady) throws InterruptedException {
      stream.send(orders.withdraw());
      boolean quoted = false;
      while (true) {
        boolean settled = orders.isSettled();
        RuntimeException cause = failure;
        if (cause != null) {
          throw cause;
        }
        BinanceView view = feed.view(target.levels());
        // Orders queued during an outage would arrive at stale prices.
        if (settled && connected) {
          if (quoted && !ready) {
            ready = true;
            onReady.run();
          }
          orders
              .moveTo(grid.fit(view.bids(), view.asks()), System.nanoTime())
              .forEach(stream::send);
          quoted = view.problem().isEmpty();
        }
        Thread.sleep(ROUND_MS);
      }
    }

    @Override
    public void onReport(Report report) {
      orders.onReport(report, System.nanoTime());
    }

    @Override
    public void onOutcome(Outcome outcome) {
      RejectReason reason = outcome.getRejectReason();
      if (noted.add(reason)) {
        String words = EnumWords.of(reason);
        String sentence =
            "the exchange rejects the mirror's orders in " + target.symbol() + ": " + words;
        switch (reason) {
          case REJECT_REASON_DELISTED, REJECT_REASON_NOT_PERMITTED ->
              failure = BinanceException.permanent(sentence);
          default -> notes.accept(sentence);
        }
      }
      orders.onOutcome(outcome, System.nanoTime());
    }

    @Override
    public void onConnected(String gateway) {
      connected = true;
    }

    @Override
    public void onDisconnected(String reason) {
      if (connected) {
        notes.accept("waiting for the exchange: " + reason);
      }
      connected = false;
    }

    @Override
    public void onFailure(OutcryException cause) {
      failure = cause;
    }

    /** Cancels the orders at once. Cancel-on-disconnect would wait for the process to end. */
    @Override
    public void close() {
      boolean interrupted = Thread.interrupted();
      try {
        stream.submit(orders.withdraw()).get(WITHDRAW_MS, TimeUnit.MILLISECONDS);
      } catch (OutcryException | ExecutionException | TimeoutException e) {
        notes.accept(
            "the exchange has not confirmed the withdrawal, and will cancel the orders itself");
      } catch (InterruptedException e) {
        interrupted = true;
      }
      // An interrupted thread does not wait for outcomes, which may never come.
      Thread.currentThread().interrupt();
      stream.close();
      if (!interrupted) {
        Thread.interrupted();
      }
    }
  }
}

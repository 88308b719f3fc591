package dev.outcry.client;

import dev.outcry.v1.StreamOptions;
import java.time.Duration;
import java.util.List;

/**
 * The options of an {@link OrderStream}. Start from {@link #defaults}.
 *
 * @param accounts the accounts whose reports are delivered from the start; an account that a
 *     request names is added to them, up to 10,000 in all
 * @param allAccounts whether to deliver reports for every account that the caller may see
 * @param window the most requests that may wait for their outcomes at once
 * @param cancelOnDisconnect unless zero, the stream's orders are cancelled when it closes or loses
 *     its connection, and when its gateway has been silent for this long; 2 to 60 seconds
 * @param maxHold how long a busy stream may delay requests to batch them, while earlier ones are
 *     unanswered; up to a second
 * @param balances whether to deliver the followed accounts' balances as they change
 */
public record StreamSettings(
    List<String> accounts,
    boolean allAccounts,
    int window,
    Duration cancelOnDisconnect,
    Duration maxHold,
    boolean balances) {
  private static final int MAX_WINDOW = 1 << 24;

  /** Checks the settings. */
  public StreamSettings {
    accounts = List.copyOf(accounts);
    if (window < 1 || window > MAX_WINDOW) {
      throw new IllegalArgumentException("the window must be 1 to " + MAX_WINDOW + " requests");
    }
    if (!cancelOnDisconnect.isZero()
        && (cancelOnDisconnect.compareTo(Duration.ofSeconds(2)) < 0
            || cancelOnDisconnect.compareTo(Duration.ofSeconds(60)) > 0)) {
      throw new IllegalArgumentException("cancel-on-disconnect must be 2 to 60 seconds");
    }
    if (maxHold.isNegative() || maxHold.compareTo(Duration.ofSeconds(1)) > 0) {
      throw new IllegalArgumentException("the longest hold must be 0 to 1 second");
    }
  }

  /** Creates settings that ask for no balances. */
  public StreamSettings(
      List<String> accounts,
      boolean allAccounts,
      int window,
      Duration cancelOnDisconnect,
      Duration maxHold) {
    this(accounts, allAccounts, window, cancelOnDisconnect, maxHold, false);
  }

  /**
   * Returns settings that follow only the accounts that send requests, with a window of 65,536, no
   * cancel-on-disconnect, and a batching delay of up to 3 ms.
   */
  public static StreamSettings defaults() {
    return new StreamSettings(List.of(), false, 65_536, Duration.ZERO, Duration.ofMillis(3));
  }

  /** Returns a copy that follows these accounts from the start. */
  public StreamSettings withAccounts(String... accounts) {
    return new StreamSettings(
        List.of(accounts), allAccounts, window, cancelOnDisconnect, maxHold, balances);
  }

  /** Returns a copy that follows every account. */
  public StreamSettings withAllAccounts() {
    return new StreamSettings(accounts, true, window, cancelOnDisconnect, maxHold, balances);
  }

  /** Returns a copy with another window. */
  public StreamSettings withWindow(int window) {
    return new StreamSettings(accounts, allAccounts, window, cancelOnDisconnect, maxHold, balances);
  }

  /** Returns a copy whose orders do not outlive the connection. */
  public StreamSettings withCancelOnDisconnect(Duration silence) {
    return new StreamSettings(accounts, allAccounts, window, silence, maxHold, balances);
  }

  /** Returns a copy with another limit on the batching delay. Zero turns the delay off. */
  public StreamSettings withMaxHold(Duration maxHold) {
    return new StreamSettings(accounts, allAccounts, window, cancelOnDisconnect, maxHold, balances);
  }

  /** Returns a copy that delivers balances to {@link OrderListener#onBalances}. */
  public StreamSettings withBalances() {
    return new StreamSettings(accounts, allAccounts, window, cancelOnDisconnect, maxHold, true);
  }

  StreamOptions toOptions() {
    return StreamOptions.newBuilder()
        .addAllAccounts(accounts)
        .setAllAccounts(allAccounts)
        .setBalances(balances)
        .setCancelOnDisconnectMs((int) cancelOnDisconnect.toMillis())
        .build();
  }
}

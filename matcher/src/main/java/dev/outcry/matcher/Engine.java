package dev.outcry.matcher;

import dev.outcry.log.AssetListings;
import dev.outcry.log.BalanceTotals;
import dev.outcry.log.InstrumentTerms;
import dev.outcry.log.ListingCommands;
import dev.outcry.log.PageTokens;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.Listing;
import dev.outcry.log.v1.MovementCommand;
import dev.outcry.log.v1.PageQuery;
import dev.outcry.log.v1.Requests;
import dev.outcry.log.v1.Result;
import dev.outcry.log.v1.SharesQuery;
import dev.outcry.log.v1.StreamKey;
import dev.outcry.matcher.partition.Partition;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.ListOpenOrdersResponse;
import dev.outcry.v1.ListPositionsResponse;
import dev.outcry.v1.Movement;
import dev.outcry.v1.Order;
import dev.outcry.v1.Position;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.SubmitMovementResponse;
import dev.outcry.wire.Names;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * An exchange in memory, for replays and backtests: the cluster's own state machine, with the
 * caller as its clock. Time starts at 0. Not thread-safe.
 *
 * <p>Events are delivered before the call that caused them returns. The consumer may call the
 * engine; the events of such a call follow those that are already waiting.
 */
public final class Engine {
  /** Well under the deduplication table's limit, so that the engine's stream is never evicted. */
  private static final int MAX_SYMBOLS_PER_STREAM = 50_000;

  private final Consumer<EventBatch> consumer;
  private final Partition partition;
  private final Queue<EventBatch> undelivered = new ArrayDeque<>();
  private final Map<String, Long> takenNumbers = new HashMap<>();
  private final Map<String, Asset> assets = new HashMap<>();
  private StreamKey stream = StreamKey.getDefaultInstance();
  private Result lastResult = Result.getDefaultInstance();
  private boolean delivering;

  public Engine(Consumer<EventBatch> consumer) {
    this.consumer = consumer;
    partition = Partition.withoutLog((header, batch) -> collect(batch.decode()));
  }

  /** Moves the clock, running expiries and schedules on the way. An earlier time does nothing. */
  public void advanceTo(long timeNs) {
    if (timeNs > partition.timeNs()) {
      partition.run(timeNs, CommandBatch.getDefaultInstance());
      deliver();
    }
  }

  /**
   * Lists an instrument, or changes a listed one.
   *
   * @throws IllegalArgumentException naming a bad term, or one that cannot change
   */
  public InstrumentStatus putInstrument(Instrument instrument) {
    Listing listing = ListingCommands.of(instrument, false);
    AssetListings.requireListed(instrument, assets);
    return ask(instrument.getSymbol(), Command.newBuilder().setListing(listing)).getStatus();
  }

  /**
   * Lists an asset, unless it is listed.
   *
   * @throws IllegalArgumentException naming a bad term, or a change of scale
   */
  public void putAsset(Asset asset) {
    Asset terms = InstrumentTerms.checked(asset);
    AssetListings.requireSameScale(assets.computeIfAbsent(terms.getCode(), code -> terms), terms);
  }

  /** Makes a deposit, a withdrawal or a transfer. A refusal is returned, not thrown. */
  public SubmitMovementResponse submit(Movement movement) {
    Asset asset = assets.get(movement.getAsset());
    if (asset == null) {
      return SubmitMovementResponse.newBuilder()
          .setRejectReason(RejectReason.REJECT_REASON_UNKNOWN_ASSET)
          .build();
    }
    var command = MovementCommand.newBuilder().setMovement(movement).setScale(asset.getScale());
    return ask("", Command.newBuilder().setMovement(command)).getMovement().getResponse();
  }

  /** Returns an account's money by asset, leaving out the assets of which it has none. */
  public List<Balance> balances(String account) {
    SharesQuery.Builder query = SharesQuery.newBuilder().addAccounts(account);
    return BalanceTotals.of(
        ask("", Command.newBuilder().setShares(query)).getShares().getSharesList());
  }

  /**
   * Runs requests in order. Each gets an outcome with its tag, in the answers of an event batch.
   */
  public void submit(List<Request> requests) {
    CommandBatch.Builder batch = CommandBatch.newBuilder();
    int from = 0;
    while (from < requests.size()) {
      String symbol = requests.get(from).getSymbol();
      int to = from + 1;
      while (to < requests.size() && requests.get(to).getSymbol().equals(symbol)) {
        to++;
      }
      Requests run = Requests.newBuilder().addAllRequests(requests.subList(from, to)).build();
      batch.addCommands(number(symbol, Command.newBuilder().setRequests(run), to - from));
      from = to;
    }
    partition.run(partition.timeNs(), batch.build());
    deliver();
  }

  /**
   * Visits the bids best first, then the asks, in queue order.
   *
   * @throws IllegalArgumentException if the symbol is not listed
   */
  public void forEachRestingOrder(String symbol, Consumer<Order> visitor) {
    String token = "";
    do {
      PageQuery query = PageQuery.newBuilder().setAfter(PageTokens.parse(token)).build();
      ListOpenOrdersResponse page =
          ask(symbol, Command.newBuilder().setRestingOrders(query)).getOrders();
      page.getOrdersList().forEach(visitor);
      token = page.getNextPageToken();
    } while (!token.isEmpty());
  }

  /**
   * Returns an account's position, which is flat if it has never used the instrument.
   *
   * @throws IllegalArgumentException if the symbol is not listed or the account's name is not valid
   */
  public Position position(String symbol, String account) {
    if (!Names.isSymbol(symbol)) {
      throw new IllegalArgumentException(Names.SYMBOL_RULE);
    }
    PageQuery query = PageQuery.newBuilder().setAccount(account).build();
    ListPositionsResponse page =
        ask(symbol, Command.newBuilder().setPositions(query)).getPositions();
    if (page.getPositionsCount() > 0) {
      return page.getPositions(0);
    }
    return Position.newBuilder()
        .setSymbol(symbol)
        .setAccount(account)
        .setRealizedProfit("0")
        .setMakerFees("0")
        .setTakerFees("0")
        .setNetProceeds("0")
        .build();
  }

  private Result ask(String symbol, Command.Builder command) {
    CommandBatch batch = CommandBatch.newBuilder().addCommands(number(symbol, command, 1)).build();
    partition.run(partition.timeNs(), batch);
    Result result = lastResult;
    deliver();
    if (result.hasFailure()) {
      throw new IllegalArgumentException(result.getFailure().getMessage());
    }
    return result;
  }

  /** Numbers a command. An invalid symbol is replaced by the empty one, which is never listed. */
  private Command number(String symbol, Command.Builder command, long count) {
    if (takenNumbers.size() >= MAX_SYMBOLS_PER_STREAM) {
      takenNumbers.clear();
      stream = StreamKey.newBuilder().setBirthNs(stream.getBirthNs() + 1).build();
    }
    String routed = Names.isSymbol(symbol) ? symbol : "";
    long last = takenNumbers.merge(routed, count, Long::sum);
    command.setSolePartition(true);
    return command.setStream(stream).setSymbol(routed).setNumber(last - count + 1).build();
  }

  /** Results answer the engine's own commands, so the consumer is not shown them. */
  private void collect(EventBatch batch) {
    EventBatch shown = batch;
    if (batch.getAnswersCount() > 0 && batch.getAnswers(0).hasResult()) {
      lastResult = batch.getAnswers(0).getResult();
      shown = batch.toBuilder().clearAnswers().build();
    }
    if (shown.getMarketsCount() + shown.getReportsCount() + shown.getAnswersCount() > 0) {
      undelivered.add(shown);
    }
  }

  private void deliver() {
    if (delivering) {
      return;
    }
    delivering = true;
    try {
      while (!undelivered.isEmpty()) {
        consumer.accept(undelivered.remove());
      }
    } finally {
      delivering = false;
    }
  }
}

package dev.outcry.matcher.partition;

import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.instrument;
import static dev.outcry.matcher.partition.Orders.request;
import static dev.outcry.matcher.partition.Orders.sell;
import static dev.outcry.v1.OrderType.ORDER_TYPE_MARKET;
import static dev.outcry.v1.Phase.PHASE_AUCTION;
import static dev.outcry.v1.Phase.PHASE_CLOSE;
import static dev.outcry.v1.Phase.PHASE_HALT;
import static dev.outcry.v1.Phase.PHASE_OPEN;

import com.google.protobuf.ByteString;
import dev.outcry.journal.Formats;
import dev.outcry.log.ListingCommands;
import dev.outcry.log.v1.Allotment;
import dev.outcry.log.v1.Call;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.Lease;
import dev.outcry.log.v1.Listing;
import dev.outcry.log.v1.MemoryCommand;
import dev.outcry.log.v1.PageQuery;
import dev.outcry.log.v1.Refusal;
import dev.outcry.log.v1.Requests;
import dev.outcry.log.v1.Rules;
import dev.outcry.log.v1.StreamKey;
import dev.outcry.matcher.ledger.RandomMoneyCommands;
import dev.outcry.v1.AccountLimits;
import dev.outcry.v1.CancelAllRequest;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.DelistInstrumentRequest;
import dev.outcry.v1.GetOrderRequest;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.ListCandlesRequest;
import dev.outcry.v1.ListTradesRequest;
import dev.outcry.v1.SetAccountLimitsRequest;
import dev.outcry.v1.SetAccountSuspendedRequest;
import dev.outcry.v1.SubmitRequest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/**
 * A seeded command log: every kind of command, with repeats, gaps, bad values and jumps in time.
 */
public final class RandomCommands {
  public static final List<String> SYMBOLS = List.of("AAA", "BBB", "CCC");
  private static final List<String> ZONES =
      List.of("UTC", "America/New_York", "Australia/Lord_Howe");

  /** A log that starts under the first rules is upgraded here. */
  private static final int FIRST_RULES_BATCHES = 100;

  private final Random random;
  private final RandomRequests requests;
  private final RandomMoneyCommands money;
  private final Map<String, Long> nextNumbers = new HashMap<>();
  private final Random memory;
  private long timeNs = TestLog.START;
  private int batches;

  public RandomCommands(long seed) {
    random = new Random(seed);
    requests = new RandomRequests(random);
    money = new RandomMoneyCommands(seed);
    memory = new Random(seed);
  }

  /** Returns the stamp of the latest batch. */
  public long timeNs() {
    return timeNs;
  }

  public CommandBatch nextBatch() {
    CommandBatch.Builder batch = CommandBatch.newBuilder();
    if (++batches == FIRST_RULES_BATCHES) {
      batch.addCommands(
          Command.newBuilder().setRules(Rules.newBuilder().setVersion(Formats.RULES_VERSION)));
      addStopOverItsCap(batch);
    }
    if (batches == 1) {
      batch.addCommands(Command.newBuilder().setRules(Rules.newBuilder().setSnapshotInterval(200)));
      SYMBOLS.forEach(
          symbol ->
              batch.addCommands(
                  Command.newBuilder().setSymbol(symbol).setListing(listing(symbol))));
    }
    long mostNs = requests.oneIn(40) ? 30 * 3_600 * TestLog.SECOND : TestLog.SECOND;
    timeNs += random.nextLong(mostNs);
    for (int left = random.nextInt(4); left > 0; left--) {
      Command.Builder command = command();
      if (requests.oneIn(8)) {
        command
            .getKeyBuilder()
            .setOwner(requests.oneIn(2) ? "" : "desk")
            .setDigest(ByteString.copyFromUtf8(command.getActionCase().name() + random.nextInt(3)));
      }
      batch.addCommands(number(command));
    }
    if (batches == 1 || batches == FIRST_RULES_BATCHES) {
      batch.addCommands(RandomMoneyCommands.listing());
    }
    if (batch.getCommandsCount() > 0) {
      batch.addCommands(money.next(timeNs));
    }
    if (batches > FIRST_RULES_BATCHES && memory.nextInt(4) == 0) {
      batch.addCommandsBuilder().setMemory(memoryCommand());
    }
    return batch.build();
  }

  /** The allowances are mostly ample, and sometimes about what the markets use. */
  private MemoryCommand.Builder memoryCommand() {
    MemoryCommand.Builder command = MemoryCommand.newBuilder();
    Allotment.Builder terms = Allotment.newBuilder().setRound(batches / 20).setTotalBytes(1 << 24);
    return switch (memory.nextInt(8)) {
      case 0, 1 -> command.setLower(terms.setBytes(memory.nextInt(400_000) - 1_000));
      case 2 -> command.setTakeSnapshot(true);
      case 3 -> command.setStoredSnapshot(memory.nextInt(2 * batches));
      default -> command.setRaise(terms.setBytes(memory.nextInt(1 << 24)));
    };
  }

  /** Random commands seldom end an order in this way, so it is arranged here. */
  private static void addStopOverItsCap(CommandBatch.Builder batch) {
    Listing capped = ListingCommands.of(instrument("CAPPED").setMaxNotional(100).build(), false);
    batch.addCommandsBuilder().setSymbol("CAPPED").setListing(capped);
    String account = RandomRequests.ACCOUNTS.get(0);
    Requests.Builder run = batch.addCommandsBuilder().setSymbol("CAPPED").getRequestsBuilder();
    Stream.of(
            buy(1, 2, 0).clearPrice().setType(ORDER_TYPE_MARKET).setStopPrice(10),
            sell(2, 1, 10),
            sell(3, 1, 60),
            sell(4, 1, 60),
            buy(5, 1, 10))
        .forEach(order -> run.addRequests(request(account, order)));
  }

  private Command.Builder command() {
    String symbol = requests.oneIn(50) ? "UNLISTED" : SYMBOLS.get(random.nextInt(SYMBOLS.size()));
    Command.Builder command = Command.newBuilder().setSymbol(symbol);
    return switch (random.nextInt(50)) {
      case 0 -> command.setRefusal(Refusal.newBuilder().setReasonValue(random.nextInt(40)));
      case 1, 2, 3, 4 -> command.setCall(call());
      case 5, 6 -> symbol.equals("UNLISTED") ? command : command.setListing(listing(symbol));
      case 7 ->
          requests.oneIn(4)
              ? command.setDelist(DelistInstrumentRequest.getDefaultInstance())
              : command;
      case 8 ->
          command.setSetLimits(
              SetAccountLimitsRequest.newBuilder()
                  .setAccount(requests.account())
                  .setLimits(limits()));
      case 9 ->
          command
              .clearSymbol()
              .setSetSuspended(
                  SetAccountSuspendedRequest.newBuilder()
                      .setAccount(requests.account())
                      .setSuspended(requests.oneIn(5)));
      case 10 ->
          command
              .clearSymbol()
              .setCancelAll(
                  CancelAllRequest.newBuilder()
                      .setAccount(requests.account())
                      .setSideValue(random.nextInt(4)));
      case 11 ->
          command.setGetOrder(
              GetOrderRequest.newBuilder()
                  .setAccount(requests.account())
                  .setOrderId(requests.orderId()));
      case 12 -> command.setSymbol(requests.oneIn(2) ? "" : symbol).setOpenOrders(page());
      case 13 -> command.setSymbol(requests.oneIn(2) ? "" : symbol).setPositions(page());
      case 14 -> command.setRestingOrders(page());
      case 15 ->
          command.setCandles(
              ListCandlesRequest.newBuilder().setMinutes(random.nextInt(1_600) - 50));
      case 16 -> command.setTrades(ListTradesRequest.getDefaultInstance());
      case 17 -> command.setPublishValue(random.nextInt(5));
      case 18, 19 ->
          command
              .clearSymbol()
              .setLease(
                  Lease.newBuilder()
                      .setStream(stream())
                      .setConnection(random.nextInt(2))
                      .setLeaseMs(leaseMs(2)));
      case 20 ->
          command.setCheckCursor(
              Cursor.newBuilder().setNextEvent(random.nextInt(500)).setTimeline(random.nextInt(2)));
      default -> command.setRequests(run());
    };
  }

  private Command.Builder number(Command.Builder command) {
    if (requests.oneIn(20)) {
      return command;
    }
    StreamKey stream = stream();
    String mark = stream.getNonce() + command.getSymbol();
    long next = nextNumbers.getOrDefault(mark, 1L);
    long number = requests.oneIn(10) ? Math.max(0, next + random.nextInt(8) - 5) : next;
    if (number <= next) {
      nextNumbers.put(mark, Math.max(next, number + CommandDispatcher.count(command.build())));
    }
    return command.setStream(stream).setNumber(number);
  }

  private StreamKey stream() {
    return TestLog.STREAM.toBuilder().setNonce(100 + random.nextInt(3)).build();
  }

  private Requests.Builder run() {
    Requests.Builder run =
        Requests.newBuilder().setLeaseMs(leaseMs(5)).setConnection(random.nextInt(2));
    for (int left = random.nextInt(12); left > 0; left--) {
      run.addRequests(requests.next(timeNs));
    }
    return run;
  }

  private int leaseMs(int oneIn) {
    return requests.oneIn(oneIn) ? 2_000 + random.nextInt(8_000) : 0;
  }

  private Call.Builder call() {
    SubmitRequest.Builder submit =
        SubmitRequest.newBuilder()
            .setRequest(requests.next(timeNs))
            .setIdempotencyKey(requests.oneIn(3) ? "" : "key" + random.nextInt(5));
    return Call.newBuilder().setSubmit(submit).setOwner(requests.oneIn(2) ? "" : "desk");
  }

  private AccountLimits.Builder limits() {
    return AccountLimits.newBuilder()
        .setMaxOpenOrders(random.nextInt(30) - 1)
        .setMaxPosition(requests.oneIn(2) ? 0 : random.nextInt(900) - 20);
  }

  private PageQuery.Builder page() {
    PageQuery.Builder query =
        PageQuery.newBuilder().setAccount(requests.account()).setSize(random.nextInt(6) - 1);
    if (requests.oneIn(2)) {
      query
          .getAfterBuilder()
          .setSymbol(SYMBOLS.get(random.nextInt(SYMBOLS.size())))
          .setSideValue(random.nextInt(4))
          .setPrice(requests.price())
          .setRank(requests.orderId())
          .setAccount(requests.account())
          .setOrderId(requests.orderId());
    }
    return query;
  }

  private Listing listing(String symbol) {
    Instrument.Builder terms =
        instrument(symbol)
            .setPriceScale(2)
            .setMinPrice(-Long.MAX_VALUE)
            .setMaxPrice(Long.MAX_VALUE)
            .setAllocationValue(random.nextInt(3))
            .setMakerFeePpm(random.nextInt(3) * -100)
            .setTakerFeePpm(random.nextInt(3) * 350)
            .setPriceBand(requests.oneIn(4) ? 8 : 0)
            .setMaxNotional(requests.oneIn(3) ? 1_000 + random.nextInt(3_000) : 0)
            .setTimeZone(ZONES.get(random.nextInt(ZONES.size())))
            .setDailyClose("16:00");
    if (requests.oneIn(2)) {
      terms.addScheduleBuilder().setAt("02:15").setPhase(PHASE_OPEN);
      terms
          .addScheduleBuilder()
          .setAt("12:00")
          .setPhase(requests.oneIn(2) ? PHASE_HALT : PHASE_OPEN);
      terms.addScheduleBuilder().setAt("15:00").setPhase(PHASE_AUCTION);
      terms.addScheduleBuilder().setAt("16:00").setPhase(PHASE_CLOSE);
    }
    Listing.Builder listing = ListingCommands.of(terms.build(), requests.oneIn(5)).toBuilder();
    if (nextNumbers.size() > 1 && requests.oneIn(8)) {
      listing.getInstrumentBuilder().setTick(requests.price());
    }
    return listing.build();
  }
}

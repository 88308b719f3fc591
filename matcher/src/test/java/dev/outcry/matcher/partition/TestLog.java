package dev.outcry.matcher.partition;

import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.instrument;
import static dev.outcry.matcher.partition.Orders.request;
import static dev.outcry.matcher.partition.Orders.sell;
import static dev.outcry.v1.ReportType.REPORT_TYPE_ENDED;

import dev.outcry.journal.Formats;
import dev.outcry.log.ListingCommands;
import dev.outcry.log.PageTokens;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.log.v1.PageQuery;
import dev.outcry.log.v1.Requests;
import dev.outcry.log.v1.Result;
import dev.outcry.log.v1.Rules;
import dev.outcry.log.v1.Stamp;
import dev.outcry.log.v1.StreamKey;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.ListOpenOrdersResponse;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Position;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Acts as sequencer and gateway for one partition. Its getters show the last record's events. */
public final class TestLog {
  public static final long SECOND = 1_000_000_000;
  public static final long START = at("2026-03-02T10:00:00Z");
  public static final StreamKey STREAM =
      StreamKey.newBuilder().setBirthNs(START).setNonce(1).build();

  /** One record of the events topic. */
  public record Event(EventHeader header, EventBatch batch) {}

  private final List<Event> events = new ArrayList<>();
  private final Map<String, Long> takenNumbers = new HashMap<>();
  private Partition partition = new Partition(this::collect);
  private long epoch;
  private long timeline;
  private long sequence;
  private long timeNs = START;
  private boolean snapshotPoint;

  /** Starts a log with a claim and the newest rules, and lists these symbols on default terms. */
  public TestLog(String... symbols) {
    this(Formats.RULES_VERSION, symbols);
  }

  public TestLog(int rulesVersion, String... symbols) {
    claim();
    adopt(rulesVersion);
    for (String symbol : symbols) {
      list(instrument(symbol));
    }
  }

  public static long at(String instant) {
    return Instant.parse(instant).toEpochMilli() * 1_000_000;
  }

  public void claim() {
    epoch = partition.nextOffset();
    Claim.Builder claim = Claim.newBuilder().setAddress("sequencer:1").setNonce(timeNs + epoch + 1);
    apply(LogHeader.newBuilder().setClaim(claim), null);
  }

  public void adopt(int rulesVersion) {
    append(Command.newBuilder().setRules(Rules.newBuilder().setVersion(rulesVersion)));
  }

  /** Returns the cursor that a gateway would now give out. */
  public Cursor cursor() {
    return Cursor.newBuilder().setNextEvent(partition.nextEvent()).setTimeline(timeline).build();
  }

  /** Writes one record, with the current format unless the header has its own. */
  public void apply(LogHeader.Builder header, byte[] value) {
    if (header.getFormat() == 0) {
      header.setFormat(Formats.VERSION);
    }
    apply(header.build().toByteArray(), value);
  }

  public void apply(byte[] key, byte[] value) {
    events.clear();
    snapshotPoint = partition.apply(partition.nextOffset(), key, value);
  }

  public void append(long nowNs, byte[] batch) {
    timeNs = nowNs;
    Stamp.Builder stamp =
        Stamp.newBuilder().setEpoch(epoch).setSequence(++sequence).setTimeNs(nowNs);
    apply(LogHeader.newBuilder().setStamp(stamp), batch);
  }

  /** Writes commands as they are. */
  public void append(Command.Builder... commands) {
    CommandBatch.Builder batch = CommandBatch.newBuilder();
    Arrays.stream(commands).forEach(batch::addCommands);
    append(timeNs, batch.build().toByteArray());
  }

  public void tick(long nowNs) {
    append(nowNs, new byte[0]);
  }

  /** Writes a command with the next number of {@link #STREAM}, and returns its last answer. */
  public Answer send(String symbol, Command.Builder command) {
    long count = CommandDispatcher.count(command.build());
    long number = takenNumbers.merge(symbol, count, Long::sum) - count + 1;
    append(command.setStream(STREAM).setSymbol(symbol).setNumber(number));
    return answers().get(answers().size() - 1);
  }

  public Result ask(String symbol, Command.Builder command) {
    return send(symbol, command).getResult();
  }

  public Result list(Instrument.Builder terms) {
    return ask(
        terms.getSymbol(),
        Command.newBuilder().setListing(ListingCommands.of(terms.build(), false)));
  }

  public List<Outcome> submit(String symbol, Request... requests) {
    return submit(symbol, List.of(requests));
  }

  public List<Outcome> submit(String symbol, List<Request> requests) {
    send(symbol, Command.newBuilder().setRequests(Requests.newBuilder().addAllRequests(requests)));
    return answers().stream().flatMap(answer -> answer.getOutcomesList().stream()).toList();
  }

  /** Makes a trade between the accounts buyer and seller. */
  public void trade(String symbol, long quantity, long price) {
    submit(
        symbol,
        request("seller", sell(1, quantity, price)),
        request("buyer", buy(1, quantity, price)));
  }

  public List<Order> resting(String symbol) {
    List<Order> orders = new ArrayList<>();
    String token = "";
    do {
      PageQuery.Builder query = PageQuery.newBuilder().setAfter(PageTokens.parse(token));
      ListOpenOrdersResponse page =
          ask(symbol, Command.newBuilder().setRestingOrders(query)).getOrders();
      orders.addAll(page.getOrdersList());
      token = page.getNextPageToken();
    } while (!token.isEmpty());
    return orders;
  }

  public List<Position> positions(String symbol, String account) {
    PageQuery.Builder query = PageQuery.newBuilder().setAccount(account);
    return ask(symbol, Command.newBuilder().setPositions(query)).getPositions().getPositionsList();
  }

  public List<Event> events() {
    return List.copyOf(events);
  }

  public List<Answer> answers() {
    return events.stream().flatMap(event -> event.batch().getAnswersList().stream()).toList();
  }

  public List<Report> reports() {
    return events.stream().flatMap(event -> event.batch().getReportsList().stream()).toList();
  }

  /** Returns the orders that ended. */
  public List<Order> ended() {
    return reports().stream()
        .filter(report -> report.getType() == REPORT_TYPE_ENDED)
        .map(Report::getOrder)
        .toList();
  }

  public List<MarketEvents> markets() {
    return events.stream().flatMap(event -> event.batch().getMarketsList().stream()).toList();
  }

  public List<InstrumentStatus> statuses() {
    return markets().stream().filter(MarketEvents::hasStatus).map(MarketEvents::getStatus).toList();
  }

  public List<BookUpdate> bookUpdates() {
    return markets().stream().filter(MarketEvents::hasBook).map(MarketEvents::getBook).toList();
  }

  public long wakeAtNs() {
    return events.get(events.size() - 1).header().getWakeAtNs();
  }

  public boolean isSnapshotPoint() {
    return snapshotPoint;
  }

  public byte[] save() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    partition.save(out);
    return out.toByteArray();
  }

  public SnapshotTask beginSave() {
    return partition.beginSave();
  }

  /** Goes on with a partition restored from a snapshot of this one. */
  public void restart() throws IOException {
    partition = Partition.restore(new ByteArrayInputStream(save()), this::collect);
  }

  private void collect(EventHeader header, EncodedBatch encoded) {
    EventBatch batch = encoded.decode();
    // Reports and outcomes are encoded by hand, so every test compares them with generated code.
    if (!Arrays.equals(encoded.bytes(), batch.toByteArray())) {
      throw new AssertionError("protobuf encodes this differently: " + batch);
    }
    events.add(new Event(header, batch));
    timeline = header.getTimeline() == 0 ? timeline : header.getTimeline();
  }
}

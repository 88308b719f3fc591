package dev.outcry.tests.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Message;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.history.read.HistoryReader;
import dev.outcry.history.write.RowBatch;
import dev.outcry.history.write.SqlHistoryStore;
import dev.outcry.journal.Formats;
import dev.outcry.log.ListingCommands;
import dev.outcry.log.LogAmounts;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.log.v1.MovementCommand;
import dev.outcry.log.v1.Requests;
import dev.outcry.log.v1.Rules;
import dev.outcry.log.v1.Stamp;
import dev.outcry.matcher.node.Snapshot;
import dev.outcry.matcher.partition.Partition;
import dev.outcry.recorder.PartitionRecording;
import dev.outcry.v1.Amend;
import dev.outcry.v1.Cancel;
import dev.outcry.v1.FillRecord;
import dev.outcry.v1.HistoryQuery;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.LedgerEntry;
import dev.outcry.v1.ListFillsRequest;
import dev.outcry.v1.ListFillsResponse;
import dev.outcry.v1.ListLedgerEntriesRequest;
import dev.outcry.v1.ListLedgerEntriesResponse;
import dev.outcry.v1.ListOrderHistoryRequest;
import dev.outcry.v1.ListOrderHistoryResponse;
import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.Place;
import dev.outcry.v1.Replace;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.wire.Amounts;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Two partitions whose commands and clocks a test dictates, with the real recording, database and
 * reader behind them. Partition 0 has the funded A and the plain PLAIN, and partition 1 has B.
 */
final class ScriptedLog implements AutoCloseable {
  static final Instant START = Instant.parse("2026-01-30T23:58:00Z");
  static final HistoryReader.Scope BOTH = in(0, 1);

  final SqlHistoryStore store;
  final HistoryReader reader;

  /** The reader learns where the logs end only once this is complete. */
  volatile CompletableFuture<?> kafkaAnswers = CompletableFuture.completedFuture(null);

  /** What the matcher published, to compare the history with. */
  final List<EventBatch> events = new ArrayList<>();

  private final List<List<ConsumerRecord<byte[], byte[]>>> logs =
      List.of(new CopyOnWriteArrayList<>(), new CopyOnWriteArrayList<>());
  private final List<Partition> matchers = new ArrayList<>();
  private final PartitionRecording[] recordings = new PartitionRecording[2];
  private Instant now = START;

  ScriptedLog(DatabaseSettings database) {
    store = new SqlHistoryStore(database);
    reader =
        new HistoryReader(
            database,
            () ->
                kafkaAnswers.thenApply(
                    done -> logs.stream().map(log -> (long) log.size()).toList()));
    for (int partition : BOTH.partitions()) {
      matchers.add(new Partition((header, batch) -> events.add(batch.decode())));
      append(partition, LogHeader.newBuilder().setClaim(Claim.newBuilder().setNonce(1)), null);
      run(
          partition,
          Command.newBuilder().setRules(Rules.newBuilder().setVersion(Formats.RULES_VERSION)));
    }
    for (String symbol : List.of("A", "B")) {
      list(
          Instrument.newBuilder()
              .setSymbol(symbol)
              .setPriceScale(2)
              .setBase(symbol)
              .setQuote("USD")
              .setMakerFeePpm(-100)
              .setTakerFeePpm(1000));
    }
    list(Instrument.newBuilder().setSymbol("PLAIN").setMinPrice(-1000).setQuantityScale(3));
  }

  void list(Instrument.Builder terms) {
    String symbol = terms.getSymbol();
    run(
        partitionOf(symbol),
        Command.newBuilder()
            .setSymbol(symbol)
            .setListing(ListingCommands.of(terms.build(), false)));
  }

  static HistoryReader.Scope in(Integer... partitions) {
    return new HistoryReader.Scope(List.of(partitions), HistoryReader.LONGEST_WAIT);
  }

  static int partitionOf(String symbol) {
    return symbol.equals("B") ? 1 : 0;
  }

  static long nanos(Instant time) {
    return ChronoUnit.NANOS.between(Instant.EPOCH, time);
  }

  static Place.Builder buy(long id, long quantity, long price) {
    return Place.newBuilder()
        .setOrderId(id)
        .setSide(Side.SIDE_BUY)
        .setQuantity(quantity)
        .setPrice(price);
  }

  static Place.Builder sell(long id, long quantity, long price) {
    return buy(id, quantity, price).setSide(Side.SIDE_SELL);
  }

  static Request.Builder cancel(long id) {
    return Request.newBuilder().setCancel(Cancel.newBuilder().setOrderId(id));
  }

  static Request.Builder amend(long id, long price) {
    return Request.newBuilder().setAmend(Amend.newBuilder().setOrderId(id).setPrice(price));
  }

  static Request.Builder replace(long id, long quantity) {
    return Request.newBuilder()
        .setReplace(Replace.newBuilder().setOrderId(id).setQuantity(quantity));
  }

  /** Stamps later commands with this time. A partition's own clock never goes back. */
  void at(Instant time) {
    now = time;
  }

  void send(String symbol, String account, Place.Builder order) {
    send(symbol, account, Request.newBuilder().setPlace(order));
  }

  void send(String symbol, String account, Request.Builder request) {
    var requests = Requests.newBuilder().addRequests(request.setAccount(account));
    run(partitionOf(symbol), Command.newBuilder().setSymbol(symbol).setRequests(requests));
  }

  /** Bob sells to Ann, who takes. */
  void trade(String symbol, long quantity, long price) {
    send(symbol, "bob", sell(99, quantity, price));
    send(symbol, "ann", buy(99, quantity, price));
  }

  /** Gives Ann 10,000 USD and Bob 1,000 of the base, in each partition. */
  void fund() {
    for (String symbol : List.of("A", "B")) {
      move(partitionOf(symbol), MovementKind.MOVEMENT_KIND_DEPOSIT, symbol, "ann", "USD", "10000");
      move(partitionOf(symbol), MovementKind.MOVEMENT_KIND_DEPOSIT, symbol, "bob", symbol, "1000");
    }
  }

  /** A transfer goes to Bob. */
  void move(
      int partition, MovementKind kind, String id, String account, String asset, String amount) {
    Movement.Builder movement =
        Movement.newBuilder()
            .setKind(kind)
            .setId(id)
            .setAccount(account)
            .setAsset(asset)
            .setAmount(amount)
            .setToAccount(kind == MovementKind.MOVEMENT_KIND_TRANSFER ? "bob" : "");
    run(
        partition,
        Command.newBuilder()
            .setMovement(MovementCommand.newBuilder().setMovement(movement).setScale(18)));
  }

  void run(int partition, Command.Builder command) {
    Stamp.Builder stamp =
        Stamp.newBuilder().setSequence(logs.get(partition).size()).setTimeNs(nanos(now));
    byte[] batch =
        CommandBatch.newBuilder().addCommands(command.setSolePartition(true)).build().toByteArray();
    append(partition, LogHeader.newBuilder().setStamp(stamp), batch);
  }

  private void append(int partition, LogHeader.Builder header, byte[] value) {
    int offset = logs.get(partition).size();
    byte[] key = header.setFormat(Formats.VERSION).build().toByteArray();
    logs.get(partition).add(new ConsumerRecord<>("commands", partition, offset, key, value));
    matchers.get(partition).apply(offset, key, value);
  }

  /** Returns what an account owns by the matchers' own books, without amounts of 0. */
  Map<String, BigDecimal> owned(String account) {
    Map<String, BigDecimal> owned = new TreeMap<>();
    for (Partition matcher : matchers) {
      matcher.forEachShare(
          share -> {
            BigInteger units =
                LogAmounts.decode(share.getFree()).add(LogAmounts.decode(share.getHeld()));
            if (share.getAccount().equals(account)) {
              owned.merge(share.getAsset(), new BigDecimal(units, Amounts.PLACES), BigDecimal::add);
            }
          });
    }
    return tidy(owned);
  }

  static Map<String, BigDecimal> tidy(Map<String, BigDecimal> amounts) {
    amounts.values().removeIf(amount -> amount.signum() == 0);
    amounts.replaceAll((asset, amount) -> amount.stripTrailingZeros());
    return amounts;
  }

  /** Starts a recording from the database's position, as after a takeover. */
  PartitionRecording resume(int partition) {
    return new PartitionRecording(new Partition((header, batch) -> {}), store.resume(partition));
  }

  /** Has the history start here, as if everything so far had been pruned. */
  void prune(int partition) throws IOException {
    var snapshot = Snapshot.of(matchers.get(partition));
    Partition state = Partition.restore(snapshot.bytes().newInput(), (header, batch) -> {});
    recordings[partition] = new PartitionRecording(state, store.resume(partition));
  }

  /** Replays to the end of a partition's log, and returns the rows. */
  RowBatch catchUp(PartitionRecording recording, int partition) {
    logs.get(partition).stream().skip(recording.nextOffset()).forEach(recording::apply);
    return recording.takeBatch();
  }

  void record(int partition) {
    if (recordings[partition] == null) {
      recordings[partition] = resume(partition);
    }
    assertThat(store.write(List.of(catchUp(recordings[partition], partition)))).isEmpty();
  }

  void record() {
    BOTH.partitions().forEach(this::record);
  }

  /** Records what is new, and then drops the recorder's memory. */
  void recordAndRestart() {
    record();
    Arrays.fill(recordings, null);
  }

  ListFillsResponse fills(String account, HistoryQuery.Builder query) {
    return reader
        .fills(ListFillsRequest.newBuilder().setAccount(account).setQuery(query).build(), BOTH)
        .join();
  }

  /** Returns every page of a list. */
  static <R extends Message> List<R> pages(
      HistoryQuery.Builder query, Function<HistoryQuery.Builder, R> fetch) {
    List<R> pages = new ArrayList<>();
    String token = query.getPageToken();
    do {
      R page = fetch.apply(query.clone().setPageToken(token));
      pages.add(page);
      token =
          (String) page.getField(page.getDescriptorForType().findFieldByName("next_page_token"));
      assertThat(pages).hasSizeLessThan(1000);
    } while (!token.isEmpty());
    return pages;
  }

  static <R extends Message, T> List<T> items(
      HistoryQuery.Builder query,
      Function<HistoryQuery.Builder, R> fetch,
      Function<R, List<T>> items) {
    return pages(query, fetch).stream().flatMap(page -> items.apply(page).stream()).toList();
  }

  List<FillRecord> allFills(String account, HistoryQuery.Builder query) {
    return items(query, page -> fills(account, page), ListFillsResponse::getFillsList);
  }

  ListLedgerEntriesResponse ledger(String account, HistoryQuery.Builder query) {
    var request = ListLedgerEntriesRequest.newBuilder().setAccount(account).setQuery(query);
    return reader.ledger(request.build(), BOTH).join();
  }

  List<LedgerEntry> allEntries(String account, HistoryQuery.Builder query) {
    return items(query, page -> ledger(account, page), ListLedgerEntriesResponse::getEntriesList);
  }

  /** Adds up an account's opening balances and its entries. */
  Map<String, BigDecimal> closingBalances(String account, HistoryQuery.Builder query) {
    Map<String, BigDecimal> sums = new TreeMap<>();
    for (var page : pages(query, next -> ledger(account, next))) {
      page.getOpeningBalancesList()
          .forEach(
              each ->
                  sums.merge(each.getAsset(), new BigDecimal(each.getAmount()), BigDecimal::add));
      page.getEntriesList()
          .forEach(
              each ->
                  sums.merge(each.getAsset(), new BigDecimal(each.getAmount()), BigDecimal::add));
    }
    return tidy(sums);
  }

  ListOrderHistoryResponse orders(String account) {
    return reader
        .orders(ListOrderHistoryRequest.newBuilder().setAccount(account).build(), BOTH)
        .join();
  }

  @Override
  public void close() {
    reader.close();
    store.close();
  }
}

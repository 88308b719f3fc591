package dev.outcry.tests.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.journal.directory.DirectoryLog;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.log.ListingCommands;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.DirectoryEntry;
import dev.outcry.log.v1.PageQuery;
import dev.outcry.log.v1.Requests;
import dev.outcry.log.v1.StreamKey;
import dev.outcry.matcher.audit.Audit;
import dev.outcry.matcher.audit.AuditFindings;
import dev.outcry.matcher.node.MatcherNode;
import dev.outcry.matcher.node.RetentionPolicy;
import dev.outcry.matcher.node.Snapshot;
import dev.outcry.matcher.node.SnapshotStore;
import dev.outcry.matcher.partition.Partition;
import dev.outcry.sequencer.SequencerSettings;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.MarketDataServiceGrpc;
import dev.outcry.v1.Report;
import dev.outcry.v1.Side;
import dev.outcry.v1.StreamDepthRequest;
import dev.outcry.v1.StreamDepthResponse;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamTradesRequest;
import dev.outcry.v1.Trade;
import dev.outcry.v1.TradingServiceGrpc;
import dev.outcry.wire.DepthCopy;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SizeIT extends OwnExchange {
  private static final int FILLS = 100_000;

  @Test
  void oneCommandWithAHundredThousandFillsReachesStalledReadersAndBothFeeds() throws IOException {
    snapshotInterval = SequencerSettings.DEFAULT_SNAPSHOT_INTERVAL;
    start();
    var taker = StreamOptions.newBuilder().addAccounts("taker");
    try (var depth =
            new StalledReader<>(
                grpc(),
                MarketDataServiceGrpc.getStreamDepthMethod(),
                StreamDepthRequest.newBuilder().setSymbol(SYMBOL).build());
        var trades =
            new StalledReader<>(
                grpc(),
                MarketDataServiceGrpc.getStreamTradesMethod(),
                StreamTradesRequest.newBuilder().setSymbol(SYMBOL).build());
        var reports =
            new StalledReader<>(
                grpc(),
                TradingServiceGrpc.getStreamOrdersMethod(),
                StreamOrdersRequest.newBuilder().setOptions(taker).build())) {
      eventually()
          .until(() -> Stream.of(depth, trades, reports).noneMatch(r -> r.responses().isEmpty()));

      // These finish while all three readers are stalled.
      send(LongStream.rangeClosed(1, FILLS), id -> order("maker", id, Side.SIDE_SELL, 1, id));
      var swept = client.submit(order("taker", 1, Side.SIDE_BUY, FILLS + 3, FILLS));
      assertThat(swept.getOrder().getFilled()).isEqualTo(FILLS);

      Stream.of(depth, trades, reports).forEach(StalledReader::resume);
      awaitEveryId(
          () ->
              trades.responses().stream()
                  .flatMap(r -> r.getTradesList().stream())
                  .map(Trade::getTradeId));
      awaitEveryId(
          () ->
              reports.responses().stream()
                  .flatMap(r -> r.getReportsList().stream())
                  .filter(Report::hasFill)
                  .map(report -> report.getFill().getTradeId()));
      eventually().until(() -> showsOnlyTheTakersRest(depth.responses()));
      assertThat(
              depth.responses().stream()
                  .filter(r -> r.getUpdate().getSnapshot().getFirst())
                  .count())
          .as("a second snapshot stands in for the deltas that it missed")
          .isGreaterThan(1);
    }
    awaitFeeds();
    AuditFindings found = Audit.of(journal, 0);
    assertThat(found.difference()).isNull();
    assertThat(found.trades()).isEqualTo(FILLS);
    assertThat(found.bookUpdates()).isGreaterThan(1);
    awaitCheckpointOfTheWholeLog();
  }

  private void awaitCheckpointOfTheWholeLog() {
    try (LogScanner scanner = journal.scanner()) {
      long end = scanner.end(Topic.COMMANDS.partition(0));
      eventually().until(() -> StoredPositions.checkpoint(scanner, 0).getOffset() >= end);
    }
  }

  private static void awaitEveryId(Supplier<Stream<Long>> ids) {
    eventually().until(() -> ids.get().count() >= FILLS);
    assertThat(ids.get().toList()).isEqualTo(LongStream.rangeClosed(1, FILLS).boxed().toList());
  }

  private static boolean showsOnlyTheTakersRest(List<StreamDepthResponse> responses) {
    DepthCopy copy = new DepthCopy();
    responses.forEach(response -> copy.apply(response.getUpdate()));
    return copy.isCurrent() && copy.asks().isEmpty() && copy.bids().size() == 1;
  }

  @Test
  void aSnapshotOfAMillionOrdersPassesDefaultSizeLimits() throws IOException {
    Partition state = new Partition((header, batch) -> {});
    var listing = ListingCommands.of(Instrument.newBuilder().setSymbol(SYMBOL).build(), false);
    run(state, Command.newBuilder().setListing(listing));
    for (long from = 0; from < 1_000_000; from += 2_000) {
      var requests = Requests.newBuilder();
      for (long id = from; id < from + 2_000; id++) {
        requests.addRequests(order("maker", id, Side.SIDE_SELL, 1, 1 + id % 100));
      }
      run(state, Command.newBuilder().setRequests(requests));
    }
    Snapshot snapshot = Snapshot.of(state);
    try (SnapshotStore store = new SnapshotStore(journal)) {
      assertThat(store.write(0, snapshot)).isGreaterThan(10);
    }

    List<Long> open = new ArrayList<>();
    Partition restored =
        Partition.restore(
            snapshots().get(0).bytes().newInput(),
            (header, batch) ->
                batch
                    .decode()
                    .getAnswersList()
                    .forEach(
                        answer ->
                            open.add(
                                (long)
                                    answer
                                        .getResult()
                                        .getPositions()
                                        .getPositions(0)
                                        .getOpenOrders())));
    var query = Command.newBuilder().setPositions(PageQuery.newBuilder().setAccount("maker"));
    run(restored, query.setStream(StreamKey.getDefaultInstance()).setNumber(1));
    assertThat(open).containsExactly(1_000_000L);
  }

  private static void run(Partition state, Command.Builder command) {
    state.run(1, CommandBatch.newBuilder().addCommands(command.setSymbol(SYMBOL)).build());
  }

  @Test
  void aSenderIsHeldBackWhileTheMatcherIsAwayAndLosesNothing() throws IOException {
    start();
    var batch = StreamOrdersRequest.newBuilder();
    LongStream.range(0, 1_000)
        .forEach(id -> batch.addRequests(order("ann", id, Side.SIDE_BUY, 0, 1)));
    var method = TradingServiceGrpc.getStreamOrdersMethod();
    try (var sender =
        new StalledReader<>(grpc(), method, StreamOrdersRequest.getDefaultInstance())) {
      sender.resume();
      eventually().until(() -> !sender.responses().isEmpty());
      matcher.close();

      // A gateway that took all it was given would let this run on to the bound.
      AtomicInteger sent = new AtomicInteger();
      eventually()
          .during(Duration.ofSeconds(1))
          .until(
              () -> {
                int before = sent.get();
                while (sender.call().isReady() && sent.get() < 1_000) {
                  sender.call().sendMessage(batch.build());
                  sent.incrementAndGet();
                }
                return sent.get() == before;
              });
      assertThat(sent.get()).isBetween(1, 999);

      matcher = MatcherNode.start(journal, RetentionPolicy.KEEP_ALL);
      sender.call().halfClose();
      assertThat(sender.end().isOk()).isTrue();
      assertThat(sender.responses().stream().mapToInt(r -> r.getOutcomesCount()).sum())
          .isEqualTo(sent.get() * 1_000);
    }
  }

  @Test
  void oneStreamTradesInTenThousandInstruments() throws IOException {
    int count = 10_000;
    var listings = CommandBatch.newBuilder();
    List<String> symbols = IntStream.range(0, count).mapToObj(i -> "S" + i).toList();
    try (var directory = new DirectoryLog(journal)) {
      directory.pin(
          symbols.stream()
              .map(symbol -> DirectoryEntry.newBuilder().setSymbol(symbol).build())
              .toList());
    }
    for (String symbol : symbols) {
      var listing = ListingCommands.of(Instrument.newBuilder().setSymbol(symbol).build(), false);
      listings.addCommands(Command.newBuilder().setSymbol(symbol).setListing(listing));
    }
    appendBatch(listings);
    start();

    send(
        LongStream.range(0, 2 * count),
        id ->
            order("ann", id, id < count ? Side.SIDE_BUY : Side.SIDE_SELL, 1, 5).toBuilder()
                .setSymbol("S" + id % count)
                .build());
    awaitFeeds();
    assertThat(Audit.of(journal, 0).trades()).isEqualTo(count);
  }
}

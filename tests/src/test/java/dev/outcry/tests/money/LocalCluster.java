package dev.outcry.tests.money;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.google.protobuf.ByteString;
import dev.outcry.codec.OrderMessageDecoder;
import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.access.Caller;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.delivery.ResponseStream;
import dev.outcry.gateway.orders.OrderStreams.OrderCall;
import dev.outcry.gateway.routing.SequencerLinks;
import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.journal.directory.Directory;
import dev.outcry.log.ListingCommands;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.Call;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.DirectoryEntry;
import dev.outcry.log.v1.Epoch;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.PartitionCommands;
import dev.outcry.matcher.partition.EncodedBatch;
import dev.outcry.matcher.partition.Partition;
import dev.outcry.v1.Asset;
import dev.outcry.v1.AssetReconciliation;
import dev.outcry.v1.Balance;
import dev.outcry.v1.DelistInstrumentRequest;
import dev.outcry.v1.FeeRates;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Request;
import dev.outcry.v1.SetAccountFeesRequest;
import dev.outcry.v1.SetAccountSuspendedRequest;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import dev.outcry.v1.SubmitMovementResponse;
import dev.outcry.v1.SubmitRequest;
import dev.outcry.v1.SubmitResponse;
import io.grpc.Status;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * The product's gateway and partitions on one thread, joined by a queue. Each hop takes a
 * millisecond of its own clock, so a test can count round trips and time-outs exactly.
 */
final class LocalCluster implements MoneyVenue, SequencerLinks, SymbolDirectory {
  private static final long HOP_NS = 1_000_000;
  private static final int PATIENCE_MS = 20_000;

  /** The commands for these partitions wait. */
  final Set<Integer> down = new HashSet<>();

  /** Every command that has run. */
  final List<Command> log = new ArrayList<>();

  Gateway gateway;

  private final Directory directory = new Directory();
  private final List<Partition> partitions = new ArrayList<>();
  private final List<EventPosition> positions = new ArrayList<>();
  private final List<PartitionCommands> sent = new ArrayList<>();
  private long nowNs = Instant.now().toEpochMilli() * HOP_NS;
  private long nonce;
  private ClientStream stream;
  private int requests;

  /** An order stream, with all that it has been told. */
  final class ClientStream implements ResponseStream<ByteString> {
    final StreamOrdersResponse.Builder told = StreamOrdersResponse.newBuilder();
    final OrderCall call = gateway.orders().open(Caller.ANYONE, this, taken -> {});

    ClientStream(StreamOptions.Builder options) {
      receive(StreamOrdersRequest.newBuilder().setOptions(options));
    }

    void send(List<Request> some) {
      receive(StreamOrdersRequest.newBuilder().addAllRequests(some));
    }

    /** Sends requests, and waits for their outcomes. */
    List<Outcome> ask(List<Request> some) {
      int before = told.getOutcomesCount();
      send(some);
      runUntil(() -> told.getOutcomesCount() == before + some.size());
      return List.copyOf(told.getOutcomesList().subList(before, before + some.size()));
    }

    private void receive(StreamOrdersRequest.Builder message) {
      call.receive(
          assertDoesNotThrow(() -> new OrderMessageDecoder().read(message.build().toByteString())));
    }

    @Override
    public boolean isReady() {
      return true;
    }

    @Override
    public void send(ByteString message) {
      assertDoesNotThrow(() -> told.mergeFrom(message));
    }

    @Override
    public void end(Status status) {
      throw new AssertionError("the stream ended: " + status);
    }
  }

  LocalCluster(int count) {
    var start =
        EventPosition.newBuilder().setEpoch(Epoch.newBuilder().setAddress("here")).setTimeline(1);
    positions.addAll(Collections.nCopies(count, start.build()));
    for (int p = 0; p < count; p++) {
      int number = p;
      partitions.add(Partition.withoutLog((header, batch) -> publish(number, header, batch)));
    }
    restartGateway();
  }

  /** Loses the gateway, with all that it had not sent. */
  void restartGateway() {
    gateway =
        new Gateway(
            List.copyOf(positions),
            this,
            this,
            (from, until, done) -> () -> {},
            1 << 20,
            () -> nowNs,
            () -> ++nonce);
    stream = open(StreamOptions.newBuilder());
  }

  ClientStream open(StreamOptions.Builder options) {
    return new ClientStream(options);
  }

  byte[] save(int partition) {
    var out = new ByteArrayOutputStream();
    assertDoesNotThrow(() -> partitions.get(partition).save(out));
    return out.toByteArray();
  }

  void restore(int partition, byte[] snapshot) {
    partitions.set(
        partition,
        assertDoesNotThrow(
            () ->
                Partition.restore(
                    new ByteArrayInputStream(snapshot),
                    (header, batch) -> publish(partition, header, batch))));
  }

  long nowMs() {
    return nowNs / HOP_NS;
  }

  void hop() {
    gateway.flush();
    nowNs += HOP_NS;
    List<PartitionCommands> due =
        sent.stream().filter(each -> !down.contains(each.getPartition())).toList();
    sent.removeIf(each -> !down.contains(each.getPartition()));
    for (PartitionCommands each : due) {
      CommandBatch batch = assertDoesNotThrow(() -> CommandBatch.parseFrom(each.getCommands()));
      log.addAll(batch.getCommandsList());
      partitions.get(each.getPartition()).run(nowNs, batch);
    }
  }

  void pass(int ms) {
    for (int i = 0; i < ms; i++) {
      hop();
    }
  }

  void runUntil(BooleanSupplier done) {
    for (int ms = 0; !done.getAsBoolean(); ms++) {
      assertThat(ms).as("milliseconds of waiting").isLessThan(PATIENCE_MS);
      hop();
    }
  }

  <T> T await(CompletableFuture<T> result) {
    runUntil(result::isDone);
    return result.join();
  }

  List<AssetReconciliation> reconcile() {
    return await(gateway.funds().reconciler().reconcile());
  }

  private void publish(int partition, EventHeader header, EncodedBatch batch) {
    long next = header.getNumber() + 1;
    var position = positions.get(partition).toBuilder().setNextNumber(next).setOffset(next);
    positions.set(partition, position.setMovesPending(header.getMovesPending()).build());
    gateway.read(EventRecord.decode(partition, header.getNumber(), header, batch.bytes()));
  }

  @Override
  public void putAsset(Asset asset) {
    await(gateway.listings().list(asset));
  }

  @Override
  public boolean putInstrument(Instrument terms) {
    return succeeds(
        () ->
            gateway
                .listings()
                .list(Command.newBuilder().setListing(ListingCommands.of(terms, false))));
  }

  @Override
  public boolean setFees(String symbol, String account, FeeRates rates) {
    var request = SetAccountFeesRequest.newBuilder().setAccount(account);
    var command =
        Command.newBuilder().setSetFees(rates == null ? request : request.setRates(rates));
    return succeeds(() -> gateway.calls().call(symbol, command));
  }

  private boolean succeeds(Supplier<CompletableFuture<?>> call) {
    try {
      await(call.get());
      return true;
    } catch (RuntimeException refusal) {
      assertThat(refusal).hasMessageContaining("would cost the venue money");
      return false;
    }
  }

  @Override
  public void setSuspended(String account, boolean suspended) {
    var request =
        SetAccountSuspendedRequest.newBuilder().setAccount(account).setSuspended(suspended);
    await(gateway.calls().callAll(Command.newBuilder().setSetSuspended(request)));
  }

  @Override
  public void delist(String symbol) {
    await(
        gateway
            .calls()
            .call(
                symbol,
                Command.newBuilder().setDelist(DelistInstrumentRequest.getDefaultInstance())));
  }

  /** Uses a stream and a unary call by turns. */
  @Override
  public RequestAnswer submit(Request request) {
    if (++requests % 2 == 0) {
      Outcome outcome = stream.ask(List.of(request)).get(0);
      return new RequestAnswer(outcome.getRejectReason(), outcome.getShortfall());
    }
    SubmitResponse response = await(call(request, "key" + requests));
    return new RequestAnswer(response.getRejectReason(), response.getShortfall());
  }

  CompletableFuture<SubmitResponse> call(Request request, String key) {
    var submit = SubmitRequest.newBuilder().setRequest(request).setIdempotencyKey(key);
    String symbol = request.getSymbol();
    return gateway
        .funds()
        .call(
            directory.partitionOf(symbol),
            symbol,
            Command.newBuilder().setCall(Call.newBuilder().setSubmit(submit)))
        .thenApply(result -> result.getSubmit());
  }

  @Override
  public SubmitMovementResponse submit(Movement movement) {
    return await(gateway.funds().submit(movement));
  }

  @Override
  public List<Balance> balances(String account) {
    return await(gateway.funds().balances().read(account));
  }

  @Override
  public void send(String address, AppendRequest request) {
    sent.addAll(request.getBatchesList());
  }

  @Override
  public Directory known() {
    return directory;
  }

  @Override
  public CompletableFuture<Void> refresh() {
    return CompletableFuture.completedFuture(null);
  }

  @Override
  public CompletableFuture<Void> pin(DirectoryEntry entry) {
    directory.apply(entry.toBuilder().setPartitions(partitions.size()).build());
    return refresh();
  }
}

package dev.outcry.tests.audit;

import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.StreamSettings;
import dev.outcry.gateway.GatewayNode;
import dev.outcry.gateway.GatewaySettings;
import dev.outcry.journal.Formats;
import dev.outcry.journal.GroupTiming;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.LogWriter;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.JournalSettings;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.journal.log.LogFollower;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.FormatMark;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.log.v1.Stamp;
import dev.outcry.matcher.node.MatcherNode;
import dev.outcry.matcher.node.RetentionPolicy;
import dev.outcry.matcher.node.Snapshot;
import dev.outcry.matcher.node.SnapshotStore;
import dev.outcry.sequencer.SequencerNode;
import dev.outcry.sequencer.SequencerSettings;
import dev.outcry.server.broker.Broker;
import dev.outcry.server.broker.BrokerSettings;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.Run;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Place;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Gives each test empty topics of one partition, and nodes in this process, to harm as it likes.
 */
@Timeout(180)
abstract class OwnExchange {
  static final String SYMBOL = "GOLD";
  static Broker broker;

  KafkaJournal journal;
  MatcherNode matcher;
  GatewayNode gateway;
  OutcryClient client;
  long snapshotInterval = 200;
  RetentionPolicy retention = RetentionPolicy.KEEP_ALL;
  private SequencerNode sequencer;

  @BeforeAll
  static void startBroker(@TempDir Path folder) throws IOException {
    broker = Broker.start(BrokerSettings.of(folder, Map.of()));
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @BeforeEach
  void createTopics() {
    journal = KafkaJournal.open(settings(false, Duration.ofSeconds(10)));
  }

  @AfterEach
  void deleteTopics() {
    stop();
    dropTopics();
    journal.close();
  }

  static JournalSettings settings(boolean fsync, Duration session) {
    return new JournalSettings(
        broker.address(), Map.of(), 1, fsync, GroupTiming.ofSession(session));
  }

  final Set<String> topics() {
    return KafkaJournal.await(journal.admin().listTopics().names());
  }

  final void dropTopics() {
    KafkaJournal.await(journal.admin().deleteTopics(topics()).all());
    eventually().until(() -> topics().isEmpty());
  }

  final void start() throws IOException {
    matcher = MatcherNode.start(journal, retention);
    sequencer =
        SequencerNode.start(
            journal, new SequencerSettings("127.0.0.1", 0, "127.0.0.1", snapshotInterval));
    gateway = GatewayNode.start(journal, GatewaySettings.of("127.0.0.1", 0));
    eventually().until(gateway::isTrading);
    client = OutcryClient.builder().gateways(List.of(grpc())).timeout(Endpoints.PATIENCE).connect();
    client.putInstrumentIfNew(Instrument.newBuilder().setSymbol(SYMBOL).setPriceScale(2).build());
  }

  final String grpc() {
    return "127.0.0.1:" + gateway.port();
  }

  final void stop() {
    if (client != null) {
      client.close();
      gateway.close();
      sequencer.close();
      client = null;
    }
    if (matcher != null) {
      matcher.close();
    }
  }

  final void restartWithTwoPartitions() throws IOException {
    stop();
    Map<String, NewPartitions> more = new HashMap<>();
    Stream.of(Topic.values())
        .filter(topic -> !Set.of(Topic.DIRECTORY, Topic.KEYS, Topic.NODES).contains(topic))
        .forEach(topic -> more.put(topic.kafkaName(), NewPartitions.increaseTo(2)));
    KafkaJournal.await(journal.admin().createPartitions(more).all());
    journal.close();
    journal =
        eventually()
            .ignoreExceptions()
            .until(() -> KafkaJournal.open(journal.settings()), j -> j.partitions() == 2);

    start();
  }

  static Request order(String account, long id, Side side, long quantity, long price) {
    var place =
        Place.newBuilder().setOrderId(id).setSide(side).setQuantity(quantity).setPrice(price);
    return Request.newBuilder().setSymbol(SYMBOL).setAccount(account).setPlace(place).build();
  }

  /** Sends requests on a stream, and waits for their outcomes. */
  final void send(LongStream ids, LongFunction<Request> request) {
    try (OrderStream stream =
        client.openStream(StreamSettings.defaults(), new OrderListener() {})) {
      ids.forEach(id -> stream.send(request.apply(id)));
      stream.flush();
    }
  }

  final void trade(int trades) {
    send(
        LongStream.range(0, 2L * trades),
        id -> order("crowd", id, id % 2 == 0 ? Side.SIDE_BUY : Side.SIDE_SELL, 1, 100));
  }

  /** Leaves a resting order, and trades until there are this many snapshots and a checkpoint. */
  final void tradeUntilSnapshots(int count) {
    client.submit(order("keeper", 1, Side.SIDE_BUY, 7, 50));
    eventually()
        .until(
            () -> {
              trade(100);
              return snapshots().size() >= count;
            });
    long newest = snapshots().get(0).logOffset();
    try (LogScanner scanner = journal.scanner()) {
      eventually().until(() -> StoredPositions.checkpoint(scanner, 0).getOffset() >= newest);
    }
    awaitFeeds();
  }

  final void awaitFeeds() {
    try (LogScanner all = journal.scanner();
        LogScanner committed = journal.committedScanner()) {
      long events = StoredPositions.eventsEnd(all, 0).getNextNumber();
      eventually()
          .until(() -> StoredPositions.feedProgress(committed, 0).getNextNumber() >= events);
    }
  }

  /** The whole snapshots, newest first. */
  final List<Snapshot> snapshots() {
    List<Snapshot> found = new ArrayList<>();
    try (SnapshotStore store = new SnapshotStore(journal)) {
      store.newestFirst(0, (snapshot, offset) -> found.add(snapshot));
    }
    return found;
  }

  final List<Long> restingIds() {
    List<Long> ids = new ArrayList<>();
    client.forEachRestingOrder(SYMBOL, order -> ids.add(order.getOrderId()));
    return ids;
  }

  final void append(Topic topic, byte[] key, byte[] value) {
    LogWriter writer = journal.writer("test", Map.of());
    writer.write(List.of(new ProducerRecord<>(topic.kafkaName(), 0, key, value)));
    writer.close(Duration.ZERO);
  }

  final void deleteBefore(Topic topic, long offset) {
    journal.deleteBefore(topic.partition(0), offset);
  }

  final long start(Topic topic) {
    try (LogScanner scanner = journal.scanner()) {
      return scanner.start(topic.partition(0));
    }
  }

  /** Returns where the commands, events, snapshots, trades and book updates start. */
  final List<Long> starts() {
    return Topic.PRUNED.stream().map(this::start).toList();
  }

  /** Publishes a position, as a recorder would. */
  final void recordUpTo(long offset) {
    var record = StoredPositions.recordedRecord(0, OptionalLong.of(offset));
    append(Topic.RECORDED, record.key(), record.value());
  }

  final String setting(Topic topic, String name) {
    var configs = journal.admin().describeConfigs(List.of(resource(topic))).all();
    return KafkaJournal.await(configs).get(resource(topic)).get(name).value();
  }

  static ConfigResource resource(Topic topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic.kafkaName());
  }

  /** Returns a key or value as a later release would write it. */
  static byte[] newerFormat() {
    return FormatMark.newBuilder()
        .setFormat(99)
        .setWriter(ByteString.copyFromUtf8("outcry"))
        .build()
        .toByteArray();
  }

  /** Appends an empty event with the next number. */
  final long forgeEvent() {
    try (LogScanner scanner = journal.scanner()) {
      EventPosition end = StoredPositions.eventsEnd(scanner, 0);
      long number = end.getNextNumber();
      var header = EventHeader.newBuilder().setFormat(Formats.VERSION).setNumber(number);
      header.setSeal(
          end.getTimeline() == 0 ? 0 : EventFollower.seal(end.getTimeline(), number, new byte[0]));
      append(Topic.EVENTS, header.build().toByteArray(), new byte[0]);
      return number;
    }
  }

  /** Appends a claim and a batch, as a sequencer would. */
  final void appendBatch(CommandBatch.Builder batch) {
    appendBatch(batch.build().toByteArray());
  }

  final void appendBatch(byte[] batch) {
    try (LogScanner scanner = journal.scanner()) {
      TopicPartition log = Topic.COMMANDS.partition(0);
      var follower = new LogFollower(StoredPositions.checkpoint(scanner, 0));
      long end = scanner.end(log);
      scanner.scan(
          log, follower.nextOffset(), end, r -> follower.read(r.offset(), r.key()) != null);
      var header = LogHeader.newBuilder().setFormat(Formats.VERSION);
      var claim = Claim.newBuilder().setAddress("127.0.0.1:" + Cluster.freePort());
      append(Topic.COMMANDS, header.setClaim(claim).build().toByteArray(), new byte[0]);
      var stamp =
          Stamp.newBuilder().setEpoch(end).setSequence(follower.position().getSequence() + 1);
      append(Topic.COMMANDS, header.setStamp(stamp).build().toByteArray(), batch);
    }
  }

  static Run outcry(Object... arguments) {
    return Run.outcryWith(Map.of("OUTCRY_KAFKA", broker.address()), arguments);
  }

  static ConditionFactory eventually() {
    return await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(30))
        .atMost(Duration.ofSeconds(60));
  }
}

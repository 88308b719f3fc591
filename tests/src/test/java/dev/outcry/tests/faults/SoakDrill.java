package dev.outcry.tests.faults;

import static dev.outcry.journal.kafka.JournalSettings.DEFAULT_PARTITIONS;
import static dev.outcry.sequencer.SequencerSettings.DEFAULT_SNAPSHOT_INTERVAL;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.math.Quantiles;
import dev.outcry.client.Market;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.StreamSettings;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.runtime.Platform;
import dev.outcry.tests.cluster.Server;
import dev.outcry.v1.Report;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Watches each role's live heap at full load, while some subscribers read nothing. */
@Command(
    name = "soak",
    showDefaultValues = true,
    description = {
      "Runs at full load with stalled subscribers, each role in a 512 MB heap.",
      "The ratio is the highest of a role's live heap in the last third over the middle third."
    })
final class SoakDrill extends Drill.InFolder {
  private static final int SAMPLES = 18;
  private static final int RESTING_ORDERS = 10_000;
  private static final long RESERVE_BYTES = 5L << 30;

  /** Growth under this is within what the bounded buffers hold at one moment and not the next. */
  private static final double FLAT_MB = 16;

  @Option(names = "--seconds", paramLabel = "N", description = "How long to run.")
  int seconds = 600;

  private final Map<Role, List<Double>> heapsMb = new EnumMap<>(Role.class);
  private final Queue<Map<TopicPartition, RecordsToDelete>> ends = new ArrayDeque<>();

  @Override
  double run(Path folder) {
    var cluster = cluster(folder, "-Xmx512m");
    Server broker =
        cluster.startBroker(
            "--override=log.retention.check.interval.ms=2000",
            "--override=log.initial.task.delay.ms=0",
            "--override=log.segment.delete.delay.ms=0");
    var stall = new CompletableFuture<Void>();
    try (var exchange = new Exchange(cluster, List.of(broker), 1, DEFAULT_SNAPSHOT_INTERVAL);
        OutcryClient client = exchange.connect();
        OutcryClient stalled = exchange.connect()) {
      List<Market> markets = Load.list(client, Load.plain(4));
      Flood flood = new Flood(client, "flood", markets, new PauseMeter());
      flood.rest(RESTING_ORDERS);
      try {
        subscribe(stalled, markets, stall::join);
        watch(exchange, flood, folder);
      } finally {
        stall.complete(null);
      }
    }
    return heapsMb.keySet().stream().mapToDouble(this::growth).max().orElseThrow();
  }

  private static void subscribe(OutcryClient client, List<Market> markets, Runnable stall) {
    for (Market listed : markets) {
      Market market = client.market(listed.symbol());
      // Subscribing waits for the first book.
      AtomicInteger books = new AtomicInteger();
      market.subscribeBook(
          book -> {
            if (books.incrementAndGet() > 1) {
              stall.run();
            }
          });
      market.subscribeTrades(trade -> stall.run());
    }
    client.openStream(
        StreamSettings.defaults().withAllAccounts(),
        new OrderListener() {
          @Override
          public void onReport(Report report) {
            stall.run();
          }
        });
  }

  private void watch(Exchange exchange, Flood flood, Path folder) {
    var failed = new CompletableFuture<Void>();
    print(
        "%7s %10s  live MB: %9s %9s %9s %9s",
        "second", "requests/s", "broker", "sequencer", "matcher", "gateway");
    try (var sender = Platform.LOCAL.newWorker("flood", failed)) {
      sender.start(
          () -> {
            flood.churn();
            return Duration.ZERO;
          },
          () -> {});
      long startNs = System.nanoTime();
      long before = flood.answered();
      long beforeNs = startNs;
      for (int sample = 1; sample <= SAMPLES; sample++) {
        long dueNs = startNs + TimeUnit.SECONDS.toNanos(seconds) / SAMPLES * sample;
        Platform.LOCAL.sleep(Duration.ofNanos(Math.max(0, dueNs - System.nanoTime())));
        double rate = (flood.answered() - before) * 1e9 / (System.nanoTime() - beforeNs);
        before = flood.answered();
        beforeNs = System.nanoTime();
        assertThat(failed).isNotDone();
        assertThat(folder.toFile().getUsableSpace()).as("free disk").isGreaterThan(RESERVE_BYTES);
        long second = Duration.ofNanos(System.nanoTime() - startNs).toSeconds();
        print("%7d %,10.0f          %s", second, rate, sampleHeaps(exchange));
        pruneBehind(exchange.journal().admin());
      }
    }
    flood.finish();
  }

  private String sampleHeaps(Exchange exchange) {
    var cells = new StringBuilder();
    for (Role role : exchange.roles()) {
      double megabytes = exchange.all(role).get(0).liveHeapBytes() / 1e6;
      heapsMb.computeIfAbsent(role, r -> new ArrayList<>()).add(megabytes);
      cells.append(String.format(Locale.ROOT, " %9.1f", megabytes));
    }
    return cells.toString();
  }

  /** Deletes what is older than two samples, since the whole run would fill a disk. */
  private void pruneBehind(Admin admin) {
    Map<TopicPartition, OffsetSpec> latest =
        Stream.of(Topic.COMMANDS, Topic.EVENTS, Topic.TRADES, Topic.BOOK)
            .flatMap(topic -> IntStream.range(0, DEFAULT_PARTITIONS).mapToObj(topic::partition))
            .collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest()));
    ends.add(
        Maps.transformValues(
            KafkaJournal.await(admin.listOffsets(latest).all()),
            end -> RecordsToDelete.beforeOffset(end.offset())));
    if (ends.size() > 2) {
      KafkaJournal.await(admin.deleteRecords(ends.remove()).all());
    }
  }

  /** The first third is left out: bounded buffers fill in it. */
  private double growth(Role role) {
    List<List<Double>> thirds = Lists.partition(heapsMb.get(role), SAMPLES / 3);
    double middle = Quantiles.median().compute(thirds.get(1));
    double last = Quantiles.median().compute(thirds.get(2));
    String verdict = last - middle < FLAT_MB ? "flat" : "GROWING";
    print("%-9s median %6.1f MB, then %6.1f MB: %s", role, middle, last, verdict);
    return last / middle;
  }
}

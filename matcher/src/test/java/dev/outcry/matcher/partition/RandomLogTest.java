package dev.outcry.matcher.partition;

import static dev.outcry.v1.Liquidity.LIQUIDITY_AUCTION;
import static dev.outcry.v1.ReportType.REPORT_TYPE_ACCEPTED;
import static dev.outcry.v1.ReportType.REPORT_TYPE_ENDED;
import static dev.outcry.v1.ReportType.REPORT_TYPE_UNSPECIFIED;
import static dev.outcry.v1.Side.SIDE_BUY;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.outcry.log.LogAmounts;
import dev.outcry.log.v1.AssetSummary;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.LedgerQuery;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.Order;
import dev.outcry.v1.Position;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RandomLogTest {
  private static final int BATCHES = 300;

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("outcry.seeds", 15));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void snapshotPlusTailEqualsFullReplay(long seed) throws IOException {
    RandomCommands commands = new RandomCommands(seed);
    Random cuts = new Random(seed);
    TestLog whole = new TestLog(1);
    TestLog restarted = new TestLog(1);
    int points = 0;
    for (int i = 0; i < BATCHES; i++) {
      byte[] batch = commands.nextBatch().toByteArray();
      if (cuts.nextInt(50) == 0) {
        whole.claim();
        restarted.claim();
      }
      whole.append(commands.timeNs(), batch);
      restarted.append(commands.timeNs(), batch);

      assertThat(bytes(restarted)).isEqualTo(bytes(whole));
      assertThat(restarted.isSnapshotPoint()).isEqualTo(whole.isSnapshotPoint());
      points += whole.isSnapshotPoint() ? 1 : 0;
      if (cuts.nextInt(10) == 0) {
        assertThat(restarted.save()).isEqualTo(whole.save());
        restarted.restart();
      }
    }
    assertThat(points).isPositive();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aSnapshotInStepsHoldsTheStateAtItsStart(long seed) throws IOException {
    RandomCommands commands = new RandomCommands(seed);
    Random steps = new Random(seed);
    TestLog log = new TestLog(1);
    int compared = 0;
    for (int i = 0; i < 3 * BATCHES; ) {
      byte[] expected = log.save();
      SnapshotTask task = log.beginSave();
      int pace = 2 << steps.nextInt(6);
      boolean complete;
      do {
        byte[] batch = commands.nextBatch().toByteArray();
        log.append(commands.timeNs(), batch);
        i++;
        complete = task.step(steps.nextInt(pace));
      } while (!complete && steps.nextInt(100) > 0);
      if (complete) {
        assertThat(task.bytes().toByteArray()).isEqualTo(expected);
        compared++;
      }
      task.abandon();
    }
    assertThat(compared).isPositive();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void feedsShowTheBookAndNothingPrivate(long seed) {
    RandomCommands commands = new RandomCommands(seed);
    TestLog log = new TestLog();
    List<PublicCopy> copies = RandomCommands.SYMBOLS.stream().map(PublicCopy::new).toList();
    for (int i = 0; i < BATCHES; i++) {
      byte[] batch = commands.nextBatch().toByteArray();
      log.append(commands.timeNs(), batch);
      copies.forEach(copy -> copy.read(log));
      assertThat(log.markets())
          .noneMatch(events -> events.toByteString().toStringUtf8().contains("acct-"));

      int checked = i % copies.size();
      List<Order> resting = log.resting(RandomCommands.SYMBOLS.get(checked));
      copies.get(checked).assertShows(resting);
      assertThat(resting).noneMatch(Order::hasStopPrice);
      assertThat(resting)
          .allMatch(order -> order.getDisplay() == 0 || order.getShown() <= order.getDisplay());
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void reportsAccountForEveryOrderAndPosition(long seed) {
    RandomCommands commands = new RandomCommands(seed);
    TestLog log = new TestLog();
    Set<String> live = new HashSet<>();
    Map<String, Long> positions = new HashMap<>();
    for (int i = 0; i < BATCHES; i++) {
      byte[] batch = commands.nextBatch().toByteArray();
      log.append(commands.timeNs(), batch);
      for (Report report : log.reports()) {
        Order order = report.getOrder();
        String holder = order.getSymbol() + order.getAccount();
        String key = holder + "#" + order.getOrderId();
        switch (report.getType()) {
          case REPORT_TYPE_ACCEPTED -> assertThat(live.add(key)).isTrue();
          case REPORT_TYPE_ENDED -> assertThat(live.remove(key)).isTrue();
          default -> assertThat(live.contains(key)).isTrue();
        }
        long filled = report.getFill().getQuantity();
        positions.merge(holder, order.getSide() == SIDE_BUY ? filled : -filled, Long::sum);
      }
    }
    int openOrders = 0;
    for (String account : RandomRequests.ACCOUNTS) {
      for (Position position : log.positions("", account)) {
        assertThat(position.getQuantity())
            .isEqualTo(positions.getOrDefault(position.getSymbol() + account, 0L));
        openOrders += position.getOpenOrders();
      }
    }
    assertThat(live).hasSize(openOrders);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void holdsAreWhatTheLiveOrdersNeedThroughExpiriesAndBadValues(long seed) {
    RandomCommands commands = new RandomCommands(seed);
    TestLog log = new TestLog();
    var sums = LedgerQuery.newBuilder().setSums(true);
    boolean held = false;
    for (int i = 0; i < BATCHES; i++) {
      byte[] batch = commands.nextBatch().toByteArray();
      log.append(commands.timeNs(), batch);
      for (AssetSummary asset :
          log.ask("", Command.newBuilder().setLedger(sums)).getLedger().getAssetsList()) {
        var found = asset.getSums();
        assertThat(found.getUnsoundAccount()).isEmpty();
        assertThat(
                LogAmounts.sum(
                    List.of(found.getFree(), found.getHeld(), found.getMovedOut()), each -> each))
            .isEqualTo(LogAmounts.decode(asset.getSupply()));
        held |= !found.getHeld().isEmpty();
      }
    }
    assertThat(held).isTrue();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void damagedBatchesNeverStopThePartition(long seed) throws IOException {
    RandomCommands commands = new RandomCommands(seed);
    Random damage = new Random(seed);
    TestLog log = new TestLog();
    for (int i = 0; i < BATCHES; i++) {
      CommandBatch whole = commands.nextBatch();
      byte[] batch = whole.toByteArray();
      // An unknown version of the rules is meant to stop it.
      if (batch.length > 0 && whole.getCommandsList().stream().noneMatch(Command::hasRules)) {
        batch[damage.nextInt(batch.length)] ^= (byte) (1 << damage.nextInt(8));
      }
      log.append(commands.timeNs(), batch);
    }
    log.restart();
    assertThat(log.send("", Command.newBuilder()).getNextNumber()).isEqualTo(2);
  }

  @Test
  void theRandomLogReachesEveryReportAndEnding() {
    RandomCommands commands = new RandomCommands(0);
    TestLog log = new TestLog();
    Set<Enum<?>> seen =
        new HashSet<>(
            Set.of(ReportType.UNRECOGNIZED, REPORT_TYPE_UNSPECIFIED, EndReason.UNRECOGNIZED));
    for (int i = 0; i < 10 * BATCHES; i++) {
      byte[] batch = commands.nextBatch().toByteArray();
      log.append(commands.timeNs(), batch);
      for (Report report : log.reports()) {
        Collections.addAll(
            seen,
            report.getType(),
            report.getOrder().getEndReason(),
            report.getFill().getLiquidity());
      }
    }
    assertThat(seen)
        .contains(ReportType.values())
        .contains(EndReason.values())
        .contains(LIQUIDITY_AUCTION);
  }

  private static List<ByteString> bytes(TestLog log) {
    return log.events().stream()
        .flatMap(event -> Stream.of(event.header().toByteString(), event.batch().toByteString()))
        .toList();
  }
}

package dev.outcry.client.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.v1.Cursor;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Request;
import dev.outcry.v1.Resend;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Drives a session against the numbering rules, over a network that loses, delays and breaks. */
class LossyNetworkTest {
  private static final int REQUESTS = 400;

  @Test
  void everyRequestRunsOnceInOrderAndIsAnsweredOnce() {
    for (long seed = 0; seed < 200; seed++) {
      World world = new World(new Random(seed));
      for (int step = 0; step < 100_000 && world.answered.size() < REQUESTS; step++) {
        world.step();
      }
      assertThat(bySymbol(world.log)).as("run, seed %d", seed).isEqualTo(world.wanted);
      assertThat(world.answered).as("answered, seed %d", seed).isEqualTo(world.log);
    }
  }

  private static Map<String, List<Long>> bySymbol(List<Outcome> outcomes) {
    return outcomes.stream()
        .collect(
            Collectors.groupingBy(
                Outcome::getSymbol, Collectors.mapping(Outcome::getTag, Collectors.toList())));
  }

  private static final class World implements OrderSession.Sink<Void> {
    final Map<String, List<Long>> wanted = new HashMap<>();
    final List<Outcome> log = new ArrayList<>();
    final List<Outcome> answered = new ArrayList<>();

    private final OrderSession<Void> session =
        new OrderSession<>(StreamOptions.getDefaultInstance(), this);
    private final Map<String, Long> nextNumbers = new HashMap<>();
    private final List<StreamOrdersRequest> inFlight = new ArrayList<>();
    private final List<Resend> resends = new ArrayList<>();
    private final Random random;
    private long added;
    private int read;

    World(Random random) {
      this.random = random;
      reconnect();
    }

    void step() {
      switch (random.nextInt(12)) {
        case 0, 1, 2, 3 -> add();
        case 4, 5 -> Optional.ofNullable(SentMessages.next(session)).ifPresent(inFlight::add);
        case 6, 7 -> runOne();
        case 8, 9 -> respond();
        case 10 ->
            Optional.ofNullable(session.nextCheck())
                .ifPresent(symbol -> session.checked(symbol, true));
        default -> {
          session.tick(-1);
          if (random.nextInt(4) == 0) {
            // What is still in flight may run long after its connection has gone.
            inFlight.removeIf(message -> random.nextBoolean());
            reconnect();
          }
        }
      }
    }

    private void add() {
      if (added < REQUESTS) {
        String symbol = "S" + random.nextInt(3);
        wanted.computeIfAbsent(symbol, unused -> new ArrayList<>()).add(++added);
        session.add(Request.newBuilder().setSymbol(symbol).setTag(added).build(), null, 0);
      }
    }

    private void reconnect() {
      StreamOptions options = session.connect().getOptions();
      read =
          options.getCursorsCount() == 0 ? log.size() : (int) options.getCursors(0).getNextEvent();
      resends.clear();
    }

    private void runOne() {
      if (inFlight.isEmpty()) {
        return;
      }
      for (Request request : inFlight.remove(random.nextInt(inFlight.size())).getRequestsList()) {
        String symbol = request.getSymbol();
        long next = nextNumbers.getOrDefault(symbol, 1L);
        if (request.getNumber() == next) {
          nextNumbers.put(symbol, next + 1);
          log.add(
              Outcome.newBuilder()
                  .setSymbol(symbol)
                  .setNumber(next)
                  .setTag(request.getTag())
                  .build());
        } else if (request.getNumber() > next) {
          resends.add(Resend.newBuilder().setSymbol(symbol).setFromNumber(next).build());
        }
      }
    }

    private void respond() {
      int from = read;
      read += random.nextInt(log.size() - read + 1);
      session.receive(
          StreamOrdersResponse.newBuilder()
              .addAllOutcomes(log.subList(from, read))
              .addAllResends(resends)
              .addCursors(Cursor.newBuilder().setNextEvent(read))
              .build());
      resends.clear();
    }

    @Override
    public void onOutcome(Outcome outcome, Void attachment) {
      answered.add(outcome);
    }

    @Override
    public void onOverdue(Request request, Void attachment) {
      throw new AssertionError("no deadline passes here");
    }
  }
}

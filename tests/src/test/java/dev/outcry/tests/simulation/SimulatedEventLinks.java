package dev.outcry.tests.simulation;

import dev.outcry.gateway.events.MatcherLinks;
import dev.outcry.log.v1.EventQuery;
import dev.outcry.log.v1.EventRun;
import dev.outcry.log.v1.FollowRequest;
import dev.outcry.log.v1.FollowResponse;
import dev.outcry.matcher.link.LinkListener;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The calls from gateways to matchers. As on TCP, a message is late, or else the call is over. */
final class SimulatedEventLinks {
  private static final int WINDOW_MESSAGES = 6;

  private record Listening(
      SimulatedProcess process,
      Executor executor,
      LinkListener.Handler handler,
      List<Call> calls) {}

  private final World world;
  private final Map<String, Listening> listening = new HashMap<>();

  SimulatedEventLinks(World world) {
    this.world = world;
  }

  LinkListener listener(SimulatedProcess process, String address) {
    List<Call> calls = new ArrayList<>();
    return new LinkListener() {
      @Override
      public String listen(Executor executor, Handler handler) {
        listening.put(address, new Listening(process, executor, handler, calls));
        process.addThread(() -> calls.removeIf(call -> !call.serveMatcher()));
        process.onDeath(this::close);
        return address;
      }

      @Override
      public void close() {
        listening.remove(address);
        calls.forEach(call -> call.ended = true);
      }
    };
  }

  MatcherLinks links(SimulatedProcess process, Executor loop) {
    List<Call> calls = new ArrayList<>();
    process.addThread(() -> calls.removeIf(call -> !call.serveGateway()));
    process.onDeath(() -> calls.forEach(call -> call.ended = true));
    return (address, received, broke) -> {
      Call call = new Call(process, loop, listening.get(address), received, broke);
      calls.add(call);
      return new MatcherLinks.Link() {
        @Override
        public void send(FollowRequest request) {
          world.countIf(request.getFilter().getEverything(), Fault.FILTER_GIVEN_UP);
          world.countIf(
              request.getQueriesList().stream().anyMatch(EventQuery::getStandIn), Fault.STAND_IN);
          call.up.send(request, call.delayMs());
        }

        @Override
        public void close() {
          call.ended = true;
          call.abandoned = true;
        }
      };
    };
  }

  private final class Call implements LinkListener.Connection {
    final Wire<FollowRequest> up = new Wire<>(world);
    final Wire<FollowResponse> down = new Wire<>(world);
    final SimulatedProcess gateway;
    final Executor loop;
    final @Nullable Listening matcher;
    final Consumer<FollowResponse> received;
    final Consumer<String> broke;
    int unread;
    boolean ended;
    boolean abandoned;

    Call(
        SimulatedProcess gateway,
        Executor loop,
        @Nullable Listening matcher,
        Consumer<FollowResponse> received,
        Consumer<String> broke) {
      this.gateway = gateway;
      this.loop = loop;
      this.matcher = matcher;
      this.received = received;
      this.broke = broke;
      if (matcher != null) {
        matcher.calls.add(this);
      }
    }

    int delayMs() {
      return matcher == null ? 0 : gateway.delayMsTo(matcher.process);
    }

    boolean serveMatcher() {
      if (ended) {
        matcher.executor.execute(() -> matcher.handler.closed(this));
      } else if (gateway.reaches(matcher.process)) {
        up.receive(
            request -> matcher.executor.execute(() -> matcher.handler.received(this, request)));
      }
      return !ended;
    }

    boolean serveGateway() {
      if (matcher != null && !matcher.process.reaches(gateway)) {
        return !abandoned;
      }
      ended |= matcher == null || world.strikes(Fault.EVENT_LINK_BROKEN, 0.001);
      if (ended) {
        tellGateway(() -> broke.accept("simulated"));
      } else {
        down.receive(response -> tellGateway(() -> take(response)));
      }
      return !ended;
    }

    private void tellGateway(Runnable news) {
      loop.execute(
          () -> {
            if (!abandoned) {
              news.run();
            }
          });
    }

    private void take(FollowResponse response) {
      unread--;
      world.countIf(
          response.getRunsList().stream().anyMatch(EventRun::getGone), Fault.EVENTS_NO_LONGER_KEPT);
      received.accept(response);
    }

    @Override
    public boolean isReady() {
      return !ended && unread < WINDOW_MESSAGES;
    }

    @Override
    public void send(FollowResponse response) {
      unread++;
      down.send(response, delayMs());
    }

    @Override
    public void close() {
      ended = true;
    }
  }
}

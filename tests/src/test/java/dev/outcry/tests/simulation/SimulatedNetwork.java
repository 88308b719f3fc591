package dev.outcry.tests.simulation;

import dev.outcry.gateway.routing.Router;
import dev.outcry.gateway.routing.SequencerLinks;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.sequencer.AppendListener;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** The links from gateways to sequencers. They break, and lose, repeat and reorder messages. */
final class SimulatedNetwork {
  private final World world;
  private final Map<String, Wire<AppendRequest>> listening = new HashMap<>();

  SimulatedNetwork(World world) {
    this.world = world;
  }

  AppendListener listener(SimulatedProcess process, String address) {
    return new AppendListener() {
      @Override
      public String listen(Executor executor, Consumer<AppendRequest> handler) {
        Wire<AppendRequest> requests = new Wire<>(world);
        listening.put(address, requests);
        process.addThread(() -> requests.receive(r -> executor.execute(() -> handler.accept(r))));
        process.onDeath(this::close);
        return address;
      }

      @Override
      public void close() {
        listening.remove(address);
      }
    };
  }

  SequencerLinks links(SimulatedProcess process, Executor gateway) {
    return new SequencerLinks() {
      private Consumer<String> broke = address -> {};

      @Override
      public void reportTo(Router router) {
        broke = router::linkBroke;
      }

      @Override
      public void send(String address, AppendRequest request) {
        Wire<AppendRequest> wire = listening.get(address);
        if (wire == null || world.strikes(Fault.LINK_BROKEN, 0.01)) {
          world.after(world.latencyMs(), () -> gateway.execute(() -> broke.accept(address)));
        } else if (world.strikes(Fault.MESSAGE_OVERTAKEN, 0.02)) {
          world.after(world.between(50, 3000), () -> wire.send(request));
        } else if (!world.strikes(Fault.MESSAGE_LOST, 0.02)) {
          wire.send(request);
          if (world.strikes(Fault.MESSAGE_DUPLICATED, 0.02)) {
            world.after(world.between(0, 3000), () -> wire.send(request));
          }
        }
      }

      @Override
      public void keepOnly(Set<String> addresses) {
        // A simulated link holds nothing open.
      }
    };
  }
}

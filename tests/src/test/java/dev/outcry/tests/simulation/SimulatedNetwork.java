package dev.outcry.tests.simulation;

import dev.outcry.gateway.routing.SequencerTransport;
import dev.outcry.log.v1.LinkRequest;
import dev.outcry.log.v1.LinkResponse;
import dev.outcry.sequencer.AppendListener;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The links between gateways and sequencers. They break, and lose, repeat and reorder messages. A
 * cut loses all that is sent in its direction, without a word.
 */
final class SimulatedNetwork {
  private record Port(
      SimulatedProcess process, Wire<Runnable> inbox, Supplier<AppendListener.Handler> handler) {}

  private final World world;
  private final Map<String, Port> listening = new HashMap<>();

  SimulatedNetwork(World world) {
    this.world = world;
  }

  AppendListener listener(SimulatedProcess process, String address) {
    return new AppendListener() {
      @Override
      public String listen(Executor executor, Supplier<Handler> handler) {
        listening.put(address, new Port(process, inbox(process, executor), handler));
        process.onDeath(this::close);
        return address;
      }

      @Override
      public void close() {
        listening.computeIfPresent(address, (a, port) -> port.process == process ? null : port);
      }
    };
  }

  SequencerTransport transport(SimulatedProcess gateway, Executor executor) {
    Wire<Runnable> inbox = inbox(gateway, executor);
    return (address, listener) -> new Link(gateway, inbox, address, listener);
  }

  private Wire<Runnable> inbox(SimulatedProcess process, Executor executor) {
    Wire<Runnable> inbox = new Wire<>(world);
    process.addThread(() -> inbox.receive(executor::execute));
    return inbox;
  }

  private final class Link implements SequencerTransport.Connection {
    private final SimulatedProcess gateway;
    private final Wire<Runnable> inbox;
    private final String address;
    private final SequencerTransport.Listener listener;
    private final @Nullable Port port;
    private boolean closed;

    Link(
        SimulatedProcess gateway,
        Wire<Runnable> inbox,
        String address,
        SequencerTransport.Listener listener) {
      this.gateway = gateway;
      this.inbox = inbox;
      this.address = address;
      this.listener = listener;
      port = listening.get(address);
    }

    @Override
    public void send(LinkRequest request) {
      if (port == null
          || !port.equals(listening.get(address))
          || world.strikes(Fault.LINK_BROKEN, request.hasPing() ? 0.002 : 0.01)) {
        tell(() -> listener.broke("simulated"));
      } else if (gateway.reaches(port.process)) {
        carry(port.inbox, () -> serve(port, request));
      }
    }

    private void carry(Wire<Runnable> wire, Runnable message) {
      if (world.strikes(Fault.MESSAGE_OVERTAKEN, 0.02)) {
        world.after(world.between(50, 3000), () -> wire.send(message));
      } else if (!world.strikes(Fault.MESSAGE_LOST, 0.02)) {
        wire.send(message, delayMs());
        if (world.strikes(Fault.MESSAGE_DUPLICATED, 0.02)) {
          world.after(world.between(0, 3000), () -> wire.send(message));
        }
      }
    }

    private void serve(Port sequencer, LinkRequest request) {
      sequencer.handler.get().offer(request.getBatchesList());
      if (request.hasPing()) {
        LinkResponse answer = sequencer.handler.get().answer(request.getPing());
        if (sequencer.process.reaches(gateway)) {
          tell(() -> listener.answered(answer));
        }
      }
    }

    private void tell(Runnable news) {
      inbox.send(
          () -> {
            if (!closed) {
              news.run();
            }
          },
          delayMs());
    }

    private int delayMs() {
      return port == null ? 0 : gateway.delayMsTo(port.process);
    }

    @Override
    public void close() {
      closed = true;
    }
  }
}

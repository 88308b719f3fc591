package dev.outcry.tests.simulation;

import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.GatewayLoop;
import dev.outcry.gateway.routing.SequencerMonitor;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.runtime.Node;
import dev.outcry.v1.NodeRole;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The product's {@link GatewayLoop}, with simulated connections in place of its gRPC server. */
final class GatewayProgram implements Node {
  /** Small, so that a slow reader soon has to be served from past events. */
  static final long BACKLOG_BYTES = 600;

  final Gateway gateway;
  final List<Connection<?>> connections = new ArrayList<>();

  private final NodeContext context;
  private final GatewayLoop loop;

  GatewayProgram(
      SimulatedJournal journal,
      SimulatedNetwork network,
      SimulatedEventLinks events,
      long memoryBudgetBytes) {
    SimulatedProcess process = journal.process;
    context = new NodeContext(journal, process);
    var status = new StatusReporter(context, NodeRole.NODE_ROLE_GATEWAY, this);
    status.setMemoryBudget(memoryBudgetBytes);
    loop =
        new GatewayLoop(
            context,
            status,
            executor -> new SequencerMonitor(context, status, network.transport(process, executor)),
            executor -> events.links(process, executor),
            BACKLOG_BYTES);
    gateway = loop.gateway();
    status.start();
    process.addThread(() -> loop.executor().execute(() -> connections.removeIf(c -> !c.serve())));
    process.onDeath(() -> connections.forEach(connection -> connection.end(Status.UNAVAILABLE)));
  }

  @Override
  public boolean isReady() {
    return loop.isTrading() && loop.health().isReady();
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return context.stopped();
  }

  @Override
  public void close() {
    loop.close();
  }
}

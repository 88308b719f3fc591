package dev.outcry.sequencer;

import dev.outcry.log.v1.LinkResponse;
import dev.outcry.log.v1.PartitionCommands;
import dev.outcry.log.v1.Ping;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** The network as a sequencer sees it: where gateways' commands and pings come in. */
public interface AppendListener extends AutoCloseable {
  /** The sequencer's side. */
  interface Handler {
    void offer(List<PartitionCommands> batches);

    LinkResponse answer(Ping ping);
  }

  /** Starts to get and call the handler, on the executor. Returns the address for gateways. */
  String listen(Executor executor, Supplier<Handler> handler) throws IOException;

  @Override
  void close();
}

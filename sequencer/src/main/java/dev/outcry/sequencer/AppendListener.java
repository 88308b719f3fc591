package dev.outcry.sequencer;

import dev.outcry.log.v1.AppendRequest;
import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** The network as a sequencer sees it: where gateways' commands come in. */
public interface AppendListener extends AutoCloseable {
  /** Starts to hand requests to the handler, on the executor. Returns the address for gateways. */
  String listen(Executor executor, Consumer<AppendRequest> handler) throws IOException;

  @Override
  void close();
}

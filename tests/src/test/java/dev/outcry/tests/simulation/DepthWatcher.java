package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.StreamDepthResponse;
import dev.outcry.wire.DepthCopy;

/** Keeps a copy of a symbol's depth, which must pass every checksum and end as the real book. */
final class DepthWatcher extends Client<StreamDepthResponse> {
  private final String symbol;
  private DepthCopy copy = new DepthCopy();

  DepthWatcher(Stage stage) {
    super(stage);
    symbol = world.pick(World.SYMBOLS);
  }

  @Override
  void open(Connection<StreamDepthResponse> call) {
    copy = new DepthCopy();
    call.ask(
        gateway ->
            call.await(
                gateway.markets().depth().of(symbol), view -> call.setPeer(view.subscribe(call))));
  }

  @Override
  void receive(StreamDepthResponse response) {
    DepthCopy.Step step = copy.apply(response.getUpdate());
    check(step == DepthCopy.Step.CURRENT, "a copy of the depth broke", step, response);
  }

  @Override
  boolean isFinished() {
    BookUpdate last = truth.book(symbol);
    return copy.isCurrent()
        && copy.sequence() == last.getSequence()
        && copy.checksum() == last.getChecksum();
  }
}

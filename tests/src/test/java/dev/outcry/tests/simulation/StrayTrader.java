package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import dev.outcry.v1.Cursor;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;

/**
 * Resumes from events of another history, and must be refused before it trades or hears a thing.
 */
final class StrayTrader extends Client<StreamOrdersResponse> {
  private static final long OTHER_TIMELINE = 12_345;

  private final Account account;
  private final List<Long> orderIds = new ArrayList<>();
  private boolean owedRefusal;

  StrayTrader(Stage stage) {
    super(stage);
    account = new Account(world, truth);
  }

  @Override
  boolean wantsCall() {
    return owedRefusal || (world.isStormy() && world.chance(0.02));
  }

  @Override
  void open(Connection<StreamOrdersResponse> call) {
    StreamOptions.Builder options = StreamOptions.newBuilder().setAllAccounts(true);
    for (int partition = 0; partition < World.PARTITIONS; partition++) {
      int next = world.between(1, 1000);
      options.addCursors(
          Cursor.newBuilder()
              .setPartition(partition)
              .setNextEvent(next)
              .setOffset(next)
              .setTimeline(OTHER_TIMELINE));
    }
    Request.Builder order = account.newOrder();
    orderIds.add(order.getTag());
    owedRefusal = true;
    ResumingTrader.openStream(call)
        .accept(StreamOrdersRequest.newBuilder().setOptions(options).addRequests(order).build());
  }

  @Override
  void receive(StreamOrdersResponse response) {
    check(response.getReportsCount() == 0, "a stream of another history got reports", response);
  }

  @Override
  boolean deserves(Status end) {
    owedRefusal = end.getCode() != Status.Code.OUT_OF_RANGE;
    world.countIf(!owedRefusal, Fault.CURSOR_OF_ANOTHER_HISTORY);
    return !owedRefusal;
  }

  @Override
  boolean isFinished() {
    check(orderIds.stream().noneMatch(truth::wasAccepted), "a stream of another history traded");
    return !owedRefusal;
  }
}

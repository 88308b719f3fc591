package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Trades on unnumbered streams, with a new account on each. One that asks for cancel-on-disconnect
 * ends with its gateway's death, and none of its orders may outlive that.
 */
final class PlainTrader extends Client<StreamOrdersResponse> {
  private final int leaseMs;
  private final List<Account> accounts = new ArrayList<>();
  private Consumer<StreamOrdersRequest> line = message -> {};

  PlainTrader(Stage stage, int leaseMs) {
    super(stage);
    this.leaseMs = leaseMs;
  }

  @Override
  boolean wantsCall() {
    return leaseMs == 0 || world.isStormy();
  }

  @Override
  void open(Connection<StreamOrdersResponse> call) {
    accounts.add(new Account(world, truth));
    line = ResumingTrader.openStream(call);
    line.accept(
        StreamOrdersRequest.newBuilder()
            .setOptions(StreamOptions.newBuilder().setCancelOnDisconnectMs(leaseMs))
            .build());
  }

  @Override
  void act(Connection<StreamOrdersResponse> call) {
    if (!wantsCall()) {
      world.countIf(truth.openOrders(account().name) > 0, Fault.GATEWAY_DIED_WITH_LEASED_ORDERS);
      call.host.crash();
      hangUp();
    } else if (world.isStormy() && world.chance(0.08)) {
      line.accept(StreamOrdersRequest.newBuilder().addRequests(account().nextRequest()).build());
    }
  }

  @Override
  void receive(StreamOrdersResponse response) {
    check(response.getResendsCount() == 0, "a plain stream was asked to resend", response);
    response.getReportsList().forEach(account()::told);
    response.getOutcomesList().forEach(account()::told);
  }

  private Account account() {
    return accounts.get(accounts.size() - 1);
  }

  @Override
  boolean isFinished() {
    return leaseMs == 0
        ? !accounts.isEmpty() && account().knowsAll()
        : accounts.stream().allMatch(account -> truth.openOrders(account.name) == 0);
  }
}

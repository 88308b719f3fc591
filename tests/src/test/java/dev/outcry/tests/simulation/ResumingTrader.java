package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.google.protobuf.ByteString;
import dev.outcry.client.session.OrderSession;
import dev.outcry.codec.OrderMessage;
import dev.outcry.codec.OrderMessageDecoder;
import dev.outcry.gateway.access.Caller;
import dev.outcry.gateway.orders.OrderStreams.OrderCall;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.v1.AccountBalances;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Trades through the SDK's {@link OrderSession}, which must hide every fault. */
final class ResumingTrader extends Client<StreamOrdersResponse> implements OrderSession.Sink<Void> {
  private final Account account;
  private final OrderSession<Void> session;
  private Consumer<StreamOrdersRequest> line = message -> {};
  private List<Balance> balances = List.of();

  ResumingTrader(Stage stage, int leaseMs) {
    super(stage);
    account = new Account(world, truth);
    session =
        new OrderSession<>(
            StreamOptions.newBuilder()
                .addAccounts(account.name)
                .setBalances(true)
                .setCancelOnDisconnectMs(leaseMs)
                .build(),
            this);
  }

  /** Opens an order stream, and returns the way to send on it. */
  static Consumer<StreamOrdersRequest> openStream(Connection<StreamOrdersResponse> call) {
    AtomicReference<OrderCall> stream = new AtomicReference<>();
    call.ask(
        gateway -> {
          stream.set(
              gateway
                  .orders()
                  .open(Caller.ANYONE, call.decoding(StreamOrdersResponse.parser()), taken -> {}));
          call.setPeer(stream.get());
        });
    var reader = new OrderMessageDecoder();
    return message -> {
      OrderMessage read = assertDoesNotThrow(() -> reader.read(message.toByteString()));
      call.ask(gateway -> stream.get().receive(read));
    };
  }

  @Override
  void open(Connection<StreamOrdersResponse> call) {
    line = openStream(call);
    line.accept(session.connect());
  }

  @Override
  void act(Connection<StreamOrdersResponse> call) {
    while (world.isStormy() && world.chance(0.12)) {
      session.add(account.nextRequest(), null, Long.MAX_VALUE);
    }
    flush(session, world, line);
  }

  /** Sends what a session has to send. */
  static void flush(OrderSession<?> session, World world, Consumer<StreamOrdersRequest> line) {
    for (String symbol = session.nextCheck(); symbol != null; symbol = session.nextCheck()) {
      session.checked(symbol, true);
    }
    session.tick(world.nowNs());
    ByteString message = session.hasUnsent() ? session.nextMessage() : null;
    if (message != null) {
      line.accept(
          Formats.parse(StreamOrdersRequest.parser(), message.toByteArray(), Topic.COMMANDS, 0));
    }
  }

  @Override
  void receive(StreamOrdersResponse response) {
    response.getReportsList().forEach(account::told);
    for (AccountBalances told : response.getBalancesList()) {
      balances = told.getBalancesList();
      check(
          balances.stream().noneMatch(each -> each.getFree().startsWith("-")),
          "a balance is negative",
          told);
    }
    session.receive(response);
  }

  @Override
  public void onOutcome(Outcome outcome, @Nullable Void ticket) {
    account.told(outcome);
  }

  @Override
  public void onOverdue(Request request, @Nullable Void ticket) {
    throw new AssertionError("a request with no deadline is overdue: " + request);
  }

  @Override
  boolean isFinished() {
    return account.knowsAll() && balances.equals(truth.money.balances(account.name));
  }
}

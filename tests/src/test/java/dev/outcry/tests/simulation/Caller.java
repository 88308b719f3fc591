package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import com.google.protobuf.ByteString;
import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.ListingCommands;
import dev.outcry.log.v1.ActionKey;
import dev.outcry.log.v1.Call;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Result;
import dev.outcry.v1.Asset;
import dev.outcry.v1.CancelAllRequest;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.SubmitRequest;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Makes unary calls, each until it is answered: first the listings, then orders and cancel-alls
 * with keys.
 */
final class Caller extends Client<Result> {
  private static final long PATIENCE_MS = 1500;

  private final Account account;
  private final Queue<Command> todo = new ArrayDeque<>();
  private int listed;
  private @Nullable Result firstResult;
  private boolean answered;
  private long giveUpAtMs;

  Caller(Stage stage) {
    super(stage);
    account = new Account(world, truth);
    for (String symbol : World.SYMBOLS) {
      todo.add(
          Command.newBuilder()
              .setSymbol(symbol)
              .setListing(ListingCommands.of(MoneyTruth.termsOf(symbol), true))
              .build());
    }
  }

  boolean hasListed() {
    return listed == World.SYMBOLS.size();
  }

  @Override
  boolean wantsCall() {
    if (todo.isEmpty() && world.isStormy() && world.chance(0.2)) {
      todo.add(
          Command.newBuilder()
              .setSymbol(world.pick(World.SYMBOLS))
              .setCancelAll(CancelAllRequest.newBuilder().setAccount(account.name))
              .setKey(
                  ActionKey.newBuilder()
                      .setDigest(ByteString.copyFromUtf8("key" + world.nextSerial())))
              .build());
    } else if (todo.isEmpty() && world.isStormy()) {
      Request.Builder order = account.newOrder();
      SubmitRequest.Builder submit =
          SubmitRequest.newBuilder().setRequest(order).setIdempotencyKey("key" + order.getTag());
      todo.add(
          Command.newBuilder()
              .setSymbol(order.getSymbol())
              .setCall(Call.newBuilder().setSubmit(submit))
              .build());
    }
    return !todo.isEmpty();
  }

  @Override
  void open(Connection<Result> call) {
    Command command = todo.element();
    answered = false;
    giveUpAtMs = world.nowMs() + PATIENCE_MS;
    call.ask(gateway -> call.await(run(gateway, command), call::send));
  }

  private static CompletableFuture<Result> run(Gateway gateway, Command command) {
    if (command.hasListing()) {
      return UnaryCallSender.all(
              MoneyTruth.ASSETS.stream()
                  .map(code -> gateway.listings().list(Asset.newBuilder().setCode(code).build()))
                  .toList())
          .thenCompose(listed -> gateway.listings().list(command.toBuilder()));
    }
    String symbol = command.getSymbol();
    return gateway
        .symbols()
        .require(symbol)
        .thenCompose(partition -> gateway.funds().call(partition, symbol, command.toBuilder()));
  }

  @Override
  void receive(Result result) {
    answered = true;
    Command command = todo.element();
    if (command.hasListing()) {
      check(result.hasStatus(), "a listing failed", result);
      listed++;
      todo.remove();
      return;
    }
    boolean accepted =
        result.getSubmit().getRejectReason() == RejectReason.REJECT_REASON_UNSPECIFIED;
    long orderId = command.getCall().getSubmit().getRequest().getTag();
    check(
        command.hasCancelAll() || accepted == truth.wasAccepted(orderId),
        "a result is not what happened",
        result);
    check(firstResult == null || firstResult.equals(result), "one key had two results", result);
    firstResult = world.strikes(Fault.CALL_REPEATED, 0.2) ? result : null;
    if (firstResult == null) {
      todo.remove();
    }
  }

  @Override
  void act(Connection<Result> call) {
    if (answered || world.nowMs() >= giveUpAtMs) {
      hangUp();
    }
  }

  @Override
  boolean isFinished() {
    return todo.isEmpty();
  }
}

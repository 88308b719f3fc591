package dev.outcry.tests.simulation;

import com.google.protobuf.MessageLite;
import io.grpc.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A client that keeps one call open, on any gateway, and at times reads slowly or moves. */
abstract class Client<T extends MessageLite> {
  final World world;
  final Truth truth;
  private final List<Host<GatewayProgram>> gateways;
  private @Nullable Connection<T> connection;
  private long pausedUntilMs;

  Client(Stage stage) {
    world = stage.world();
    truth = stage.truth();
    gateways = stage.gateways();
  }

  /** What every client is given. */
  record Stage(World world, Truth truth, List<Host<GatewayProgram>> gateways) {}

  abstract void open(Connection<T> call);

  abstract void receive(T message);

  /** Returns whether it has been told all that there is to tell. */
  abstract boolean isFinished();

  /** Sends what it has to send. */
  void act(Connection<T> call) {}

  /** Hears how a call ended, and returns whether that is a refusal which it has asked for. */
  boolean deserves(Status end) {
    return false;
  }

  boolean wantsCall() {
    return true;
  }

  final void step() {
    if (connection == null) {
      if (!wantsCall()) {
        return;
      }
      connection = new Connection<>(world, world.pick(gateways));
      open(connection);
    }
    if (world.strikes(Fault.SLOW_READER, 0.004)) {
      pausedUntilMs = world.nowMs() + world.between(300, 3000);
    }
    Connection<T> call = connection;
    boolean alive = world.nowMs() < pausedUntilMs || call.read(this::receive, this::deserves);
    if (!alive || world.strikes(Fault.CLIENT_MOVED, 0.005)) {
      hangUp();
    } else {
      act(call);
    }
  }

  final void hangUp() {
    if (connection != null) {
      connection.leave();
      connection = null;
    }
  }
}

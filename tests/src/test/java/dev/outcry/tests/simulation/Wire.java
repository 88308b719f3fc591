package dev.outcry.tests.simulation;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;

/** Carries items in order, each after a delay. */
final class Wire<T> {
  private record Parcel<T>(long dueMs, T item) {}

  private final World world;
  private final Queue<Parcel<T>> parcels = new ArrayDeque<>();

  Wire(World world) {
    this.world = world;
  }

  void send(T item) {
    send(item, 0);
  }

  void send(T item, int extraMs) {
    parcels.add(new Parcel<>(world.nowMs() + world.latencyMs() + extraMs, item));
  }

  /** Hands over what has arrived. */
  void receive(Consumer<T> receiver) {
    while (!parcels.isEmpty() && parcels.element().dueMs() <= world.nowMs()) {
      receiver.accept(parcels.remove().item());
    }
  }

  /** Takes out all that is on its way. */
  List<T> cut() {
    List<T> items = parcels.stream().map(Parcel::item).toList();
    parcels.clear();
    return items;
  }
}

package dev.outcry.tests.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A consumer group. Its word travels slowly, so a member may act on it when it is long untrue. */
final class Group {
  private static final long SESSION_MS = 500;

  private final World world;
  private final List<Member> members = new ArrayList<>();
  private final Map<Integer, Member> owners = new TreeMap<>();

  Group(World world) {
    this.world = world;
  }

  Member newMember() {
    return new Member();
  }

  void step() {
    if (members.removeIf(member -> world.nowMs() - member.heardAtMs > SESSION_MS)) {
      rebalance();
    }
  }

  private void rebalance() {
    owners.values().removeIf(owner -> !members.contains(owner) || world.chance(0.3));
    for (int partition = 0; partition < World.PARTITIONS && !members.isEmpty(); partition++) {
      owners.computeIfAbsent(partition, p -> world.pick(members));
    }
    members.forEach(Member::confirm);
  }

  final class Member {
    private final Wire<List<Integer>> assignments = new Wire<>(world);
    private long heardAtMs;

    /** Sends a heartbeat, joining if need be, and hears which partitions it owns. */
    void poll(Consumer<List<Integer>> listener) {
      heardAtMs = world.nowMs();
      assignments.receive(listener);
      if (!members.contains(this)) {
        members.add(this);
        rebalance();
      }
    }

    void confirm() {
      assignments.send(owners.keySet().stream().filter(this::owns).toList());
    }

    /** Returns the truth, which is for counting faults: a node cannot know it. */
    boolean owns(int partition) {
      return equals(owners.get(partition));
    }
  }
}

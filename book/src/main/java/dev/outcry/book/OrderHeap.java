package dev.outcry.book;

import java.util.Arrays;

/** A four-way min-heap of orders, by key and then arrival, from which any can be removed. */
final class OrderHeap {
  /** An order's place in a heap. */
  static final class Node {
    LiveOrder order = LiveOrder.NIL;
    long key;
    private long arrival;
    private int index;

    boolean isBefore(Node other) {
      return key != other.key ? key < other.key : arrival < other.arrival;
    }
  }

  private static final int WAYS = 4;

  private Node[] nodes = {};

  /** A copy of the nodes' keys, so that most comparisons need not load a node. */
  private long[] keys = {};

  private int size;

  boolean isEmpty() {
    return size == 0;
  }

  /** Returns the lowest node. The heap must not be empty. */
  Node first() {
    return nodes[0];
  }

  void add(Node node, LiveOrder order, long key, long arrival) {
    if (size == nodes.length) {
      nodes = Arrays.copyOf(nodes, Math.max(4, size * 2));
      keys = Arrays.copyOf(keys, nodes.length);
    }
    node.order = order;
    node.key = key;
    node.arrival = arrival;
    siftUp(node, size++);
  }

  void remove(Node node) {
    Invariant.check(node.index < size && nodes[node.index] == node, "a heap node was lost");
    if (node.index != --size) {
      siftUp(nodes[size], siftDown(size, node.index));
    }
  }

  void trim() {
    nodes = Arrays.copyOf(nodes, size);
    keys = Arrays.copyOf(keys, size);
  }

  /** Moves a hole down until the node at {@code filler} may fill it, and returns where it is. */
  private int siftDown(int filler, int from) {
    int hole = from;
    for (int first = WAYS * hole + 1; first < size; first = WAYS * hole + 1) {
      int least = first;
      for (int child = first + 1; child < Math.min(size, first + WAYS); child++) {
        least = isBefore(child, least) ? child : least;
      }
      if (!isBefore(least, filler)) {
        break;
      }
      put(hole, nodes[least], keys[least]);
      hole = least;
    }
    return hole;
  }

  private void siftUp(Node node, int from) {
    int hole = from;
    while (hole > 0 && node.isBefore(nodes[(hole - 1) / WAYS])) {
      int parent = (hole - 1) / WAYS;
      put(hole, nodes[parent], keys[parent]);
      hole = parent;
    }
    put(hole, node, node.key);
  }

  private boolean isBefore(int one, int other) {
    return keys[one] != keys[other] ? keys[one] < keys[other] : nodes[one].isBefore(nodes[other]);
  }

  private void put(int index, Node node, long key) {
    nodes[index] = node;
    keys[index] = key;
    node.index = index;
  }
}

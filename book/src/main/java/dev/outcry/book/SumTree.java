package dev.outcry.book;

import java.util.ArrayDeque;

/**
 * Resting orders sorted by group, rank and entry, in an AVL tree whose nodes hold the sums of their
 * subtrees. Totals up to any point take logarithmic time.
 */
final class SumTree {
  /** The sums over some orders. */
  static final class Totals {
    long open;
    long shown;
    int orders;
  }

  private static final class Node {
    LiveOrder order = LiveOrder.NIL;
    int group;
    long rank;
    long entry;
    long open;
    long shown;
    long openSum;
    long shownSum;
    int count;
    int height;
    Node left = this;
    Node right = this;
  }

  private final Node nil = new Node();
  private final Node probe = new Node();
  private final Totals totals = new Totals();
  private final ArrayDeque<Node> spare = new ArrayDeque<>();
  private Node root = nil;

  long heldBytes() {
    return (long) (root.count + spare.size()) * Footprint.TREE_NODE_BYTES;
  }

  /** Adds or updates an order, or removes it if nothing is open. */
  void put(LiveOrder order, int group, long rank, long entry, long open, long shown) {
    setProbe(group, rank, entry);
    probe.order = order;
    probe.open = open;
    probe.shown = shown;
    root = put(root);
  }

  /** Returns the totals of all that sorts before this point, valid until the next call. */
  Totals before(int group, long rank, long entry) {
    setProbe(group, rank, entry);
    totals.open = 0;
    totals.shown = 0;
    totals.orders = 0;
    for (Node node = root; node != nil; ) {
      if (compareProbe(node) > 0) {
        totals.open += node.left.openSum + node.open;
        totals.shown += node.left.shownSum + node.shown;
        totals.orders += node.left.count + 1;
        node = node.right;
      } else {
        node = node.left;
      }
    }
    return totals;
  }

  /** Returns a group's first order, or {@link LiveOrder#NIL}. */
  LiveOrder first(int group) {
    LiveOrder first = LiveOrder.NIL;
    for (Node node = root; node != nil; node = node.group < group ? node.right : node.left) {
      if (node.group == group) {
        first = node.order;
      }
    }
    return first;
  }

  private void setProbe(int group, long rank, long entry) {
    probe.group = group;
    probe.rank = rank;
    probe.entry = entry;
  }

  private int compareProbe(Node node) {
    if (probe.group != node.group) {
      return Integer.compare(probe.group, node.group);
    }
    return probe.rank != node.rank
        ? Long.compare(probe.rank, node.rank)
        : Long.compare(probe.entry, node.entry);
  }

  private Node put(Node node) {
    if (node == nil) {
      return probe.open == 0 ? nil : newLeaf();
    }
    int comparison = compareProbe(node);
    if (comparison < 0) {
      node.left = put(node.left);
    } else if (comparison > 0) {
      node.right = put(node.right);
    } else if (probe.open == 0) {
      return remove(node);
    } else {
      node.open = probe.open;
      node.shown = probe.shown;
    }
    return balance(node);
  }

  private Node newLeaf() {
    Node leaf = spare.isEmpty() ? new Node() : spare.pop();
    leaf.order = probe.order;
    leaf.group = probe.group;
    leaf.rank = probe.rank;
    leaf.entry = probe.entry;
    leaf.open = probe.open;
    leaf.shown = probe.shown;
    return join(nil, leaf, nil);
  }

  private Node remove(Node node) {
    spare.push(node);
    if (node.right == nil) {
      return node.left;
    }
    Node successor = node.right;
    while (successor.left != nil) {
      successor = successor.left;
    }
    successor.right = withoutFirst(node.right);
    successor.left = node.left;
    return balance(successor);
  }

  private Node withoutFirst(Node node) {
    if (node.left == nil) {
      return node.right;
    }
    node.left = withoutFirst(node.left);
    return balance(node);
  }

  private static Node balance(Node node) {
    Node left = node.left;
    Node right = node.right;
    if (left.height > right.height + 1) {
      Node top = left.right.height > left.left.height ? rotateLeft(left) : left;
      return join(top.left, top, join(top.right, node, right));
    }
    if (right.height > left.height + 1) {
      Node top = right.left.height > right.right.height ? rotateRight(right) : right;
      return join(join(left, node, top.left), top, top.right);
    }
    return join(left, node, right);
  }

  private static Node rotateLeft(Node node) {
    Node top = node.right;
    return join(join(node.left, node, top.left), top, top.right);
  }

  private static Node rotateRight(Node node) {
    Node top = node.left;
    return join(top.left, top, join(top.right, node, node.right));
  }

  private static Node join(Node left, Node node, Node right) {
    node.left = left;
    node.right = right;
    node.height = Math.max(left.height, right.height) + 1;
    node.count = left.count + right.count + 1;
    node.openSum = left.openSum + right.openSum + node.open;
    node.shownSum = left.shownSum + right.shownSum + node.shown;
    return node;
  }
}

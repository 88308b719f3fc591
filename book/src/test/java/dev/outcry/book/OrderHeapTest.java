package dev.outcry.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class OrderHeapTest {
  @Test
  void givesWhatIsLeftByKeyAndThenArrival() {
    Random random = new Random(1);
    OrderHeap heap = new OrderHeap();
    List<OrderHeap.Node> nodes = new ArrayList<>();
    for (int order = 0; order < 3000; order++) {
      nodes.add(new OrderHeap.Node());
      heap.add(nodes.get(order), new LiveOrder(), random.nextInt(100) - 50, order);
      nodes.get(order).order.arrival = order;
    }
    Collections.shuffle(nodes, random);
    nodes.subList(0, 1500).forEach(heap::remove);

    List<OrderHeap.Node> left = nodes.subList(1500, 3000);
    left.sort(
        Comparator.<OrderHeap.Node>comparingLong(t -> t.key).thenComparing(t -> t.order.arrival));
    for (OrderHeap.Node node : left) {
      assertThat(heap.first()).isSameAs(node);
      heap.remove(node);
    }
    assertThat(heap.isEmpty()).isTrue();
  }
}

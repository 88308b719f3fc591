package dev.outcry.book;

/** The fields of icebergs, stops and expiring orders, kept apart so plain orders stay small. */
final class OrderExtension {
  long display;
  long slice;
  long stopPrice;
  long expireAt;
  final OrderHeap.Node stopNode = new OrderHeap.Node();
  final OrderHeap.Node expiryNode = new OrderHeap.Node();
}

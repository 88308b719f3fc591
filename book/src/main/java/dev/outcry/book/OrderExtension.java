package dev.outcry.book;

/** What only icebergs, stops and expiring orders need, kept apart so that others stay small. */
final class OrderExtension {
  long display;
  long slice;
  long stopPrice;
  long expireAt;
  final OrderHeap.Ticket stopTicket = new OrderHeap.Ticket();
  final OrderHeap.Ticket expiryTicket = new OrderHeap.Ticket();
}

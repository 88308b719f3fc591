package dev.outcry.book;

/**
 * How much is queued ahead of a resting order at its price.
 *
 * @param ordersAhead the number of orders
 * @param quantityAhead their visible quantity
 */
public record QueuePlace(int ordersAhead, long quantityAhead) {}

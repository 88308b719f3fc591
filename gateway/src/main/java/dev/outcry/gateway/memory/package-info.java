/** Shares the exchange's memory budget among the partitions. */
@NullMarked
package dev.outcry.gateway.memory;

import org.jspecify.annotations.NullMarked;

/** A partition's share of the money: balances, movements, and moves to other partitions. */
@NullMarked
package dev.outcry.matcher.ledger;

import org.jspecify.annotations.NullMarked;

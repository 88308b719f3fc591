/** Makes the partitions' shares of money look like one ledger: gathering, moving and reading it. */
@NullMarked
package dev.outcry.gateway.money;

import org.jspecify.annotations.NullMarked;

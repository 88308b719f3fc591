/** What each node reports about itself to the cluster. */
@NullMarked
package dev.outcry.journal.status;

import org.jspecify.annotations.NullMarked;

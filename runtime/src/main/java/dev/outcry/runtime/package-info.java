/** What a node runs on: threads with bounded mailboxes, clocks and metrics. */
@NullMarked
package dev.outcry.runtime;

import org.jspecify.annotations.NullMarked;

/** The queries behind HistoryService. */
@NullMarked
package dev.outcry.history.read;

import org.jspecify.annotations.NullMarked;

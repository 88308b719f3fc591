/** Rows, and how a recorder commits and expires them. */
@NullMarked
package dev.outcry.history.write;

import org.jspecify.annotations.NullMarked;

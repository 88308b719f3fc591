/** The benchmarks of the history database. */
@NullMarked
package dev.outcry.bench.history;

import org.jspecify.annotations.NullMarked;

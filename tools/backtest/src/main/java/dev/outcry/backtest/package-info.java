/** Runs a file with and without a strategy, and measures the difference. */
@NullMarked
package dev.outcry.backtest;

import org.jspecify.annotations.NullMarked;

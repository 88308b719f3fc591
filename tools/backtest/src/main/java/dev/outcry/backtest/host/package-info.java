/** Loads a strategy and runs it, on whatever events it is given or on a live exchange. */
@NullMarked
package dev.outcry.backtest.host;

import org.jspecify.annotations.NullMarked;

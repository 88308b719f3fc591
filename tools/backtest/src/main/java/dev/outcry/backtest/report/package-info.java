/** A backtest's result, as text and as a web page. */
@NullMarked
package dev.outcry.backtest.report;

import org.jspecify.annotations.NullMarked;

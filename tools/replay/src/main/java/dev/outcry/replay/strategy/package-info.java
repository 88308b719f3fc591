/**
 * The interfaces that a trading strategy is written against, and an example. Strategies are run by
 * outcry-backtest, but this package stays in outcry-replay, on which users' strategies depend.
 */
@NullMarked
package dev.outcry.replay.strategy;

import org.jspecify.annotations.NullMarked;

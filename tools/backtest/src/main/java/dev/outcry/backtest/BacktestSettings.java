package dev.outcry.backtest;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The terms on which a strategy trades.
 *
 * @param symbol null for the first in the input
 * @param latency each way: from the strategy to the exchange, and back
 * @param makerFeePpm in millionths of a fill's value; negative for a rebate
 */
public record BacktestSettings(
    @Nullable String symbol, Duration latency, int makerFeePpm, int takerFeePpm) {}

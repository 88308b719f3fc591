package dev.outcry.backtest;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The terms on which a strategy trades.
 *
 * @param symbol null for the first in the input
 * @param latency each way: from the strategy to the exchange, and back
 * @param makerFeePpm in millionths of a fill's value; negative for a rebate, and null for the
 *     instrument's own
 * @param balances what the strategy's account starts with, by asset
 */
public record BacktestSettings(
    @Nullable String symbol,
    Duration latency,
    @Nullable Integer makerFeePpm,
    @Nullable Integer takerFeePpm,
    Map<String, BigDecimal> balances) {}

package dev.outcry.binance;

import java.math.BigDecimal;

/**
 * A pair's terms, from Binance's exchange info.
 *
 * @param symbol Binance's name for it
 * @param status such as TRADING or BREAK
 * @param tick the step of prices, with no needless zeros after the point
 * @param lot the step of quantities, likewise
 */
public record PairInfo(String symbol, String status, BigDecimal tick, BigDecimal lot) {}

/** Binance's spot order book, and a copy of its liquidity in one of our instruments. */
@NullMarked
package dev.outcry.binance;

import org.jspecify.annotations.NullMarked;

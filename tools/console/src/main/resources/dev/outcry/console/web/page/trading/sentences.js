// Orders and their results, in words.
import { grouped, plain, rescale } from "../data/numbers.js";
import { words } from "../data/words.js";

/**
 * Spells out all of an order but its account: "buy 10 ACME at 99.50, IOC, stop 99.00".
 * @param {OrderTerms} order
 * @param {Scales & {symbol: string}} instrument
 */
export function describeOrder(order, { symbol, priceScale, quantityScale }) {
  const { side, quantity, price, timeInForce, postOnly, stopPrice, display = "0" } = order;
  const at = price === undefined ? "market" : plain(price, priceScale);
  return [
    `${words(side, "SIDE")} ${grouped(quantity, quantityScale)} ${symbol} at ${at}`,
    timeInForce !== "TIME_IN_FORCE_GTC" && words(timeInForce, "TIME_IN_FORCE").toUpperCase(),
    postOnly && "post-only",
    stopPrice !== undefined && `stop ${plain(stopPrice, priceScale)}`,
    display !== "0" && `show ${grouped(display, quantityScale)}`,
  ]
    .filter(Boolean)
    .join(", ");
}

/**
 * Says what a request that was not rejected has done.
 * @param {OrderRequest} request
 * @param {SubmitResult} result
 * @param {Scales} scales
 */
export function describeResult(request, { order, fills, cancelled }, scales) {
  if (request.massCancel) return `Orders cancelled: ${cancelled}`;
  if (!order) return "Done.";
  const filled = BigInt(order.filled);
  const verb = order.side === "SIDE_BUY" ? "Bought" : "Sold";
  const size = grouped(filled, scales.quantityScale);
  const traded = request.place
    ? `${verb} ${size} ${order.symbol}${priceOf(fills, filled, scales.priceScale)}.`
    : `${size} filled in all.`;
  return [
    request.cancel && "Cancelled the order.",
    request.amend && "Changed the order.",
    filled > 0n && traded,
    !request.cancel && describeRest(order, scales.quantityScale),
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * @param {Order} order
 * @param {number} scale
 */
function describeRest({ quantity, filled, open, stopPrice, endReason }, scale) {
  const place = stopPrice ? "waiting for the stop" : "resting";
  if (open !== "0") return `${grouped(open, scale)} ${place}.`;
  if (endReason === "END_REASON_FILLED") return "";
  const rest = BigInt(quantity) - BigInt(filled);
  return `${rest > 0n ? grouped(rest, scale) : "The rest"} cancelled: ${words(endReason, "END_REASON")}.`;
}

/**
 * A result with many fills lists only the first ones. No price is given in that case.
 * @param {Fill[]} fills
 * @param {bigint} filled
 * @param {number} scale
 */
function priceOf(fills, filled, scale) {
  const [first] = fills;
  if (!first || fills.reduce((sum, fill) => sum + BigInt(fill.quantity), 0n) !== filled) return "";
  if (fills.every((fill) => fill.price === first.price)) return ` at ${plain(first.price, scale)}`;
  const cost = fills.reduce((sum, fill) => sum + BigInt(fill.price) * BigInt(fill.quantity), 0n);
  const mean = rescale({ units: (cost * 1000n) / filled, scale: scale + 3 }, scale + 2);
  return ` at ${plain(mean, scale + 2)} on average`;
}

// The account's positions.
/** @import { Holdings } from "../data/holdings.js" */
import { add, decimal, grouped, plain, rescale, rounded } from "../data/numbers.js";
import { tone } from "../data/words.js";
import { byId, table } from "../dom.js";

/**
 * @param {Holdings} holdings
 * @param {Summary | undefined} streamed the chosen market, which is fresher than the account's copy
 */
export function showPositions(holdings, streamed) {
  const rows = holdings.positions.flatMap((position) => {
    const { symbol } = position;
    const market =
      streamed?.status.instrument.symbol === symbol ? streamed : holdings.market(symbol);
    return market
      ? [{ ...position, scales: market.status.instrument, last: market.ticker?.last }]
      : [];
  });
  table("positions", rows, (position) => position.symbol, positionCells);
  byId("positions").classList.toggle("outdated", holdings.warning !== "");
}

/**
 * @param {Position & {scales: Scales, last?: string}} position
 * @returns {Cell[]}
 */
function positionCells({ scales: { priceScale, quantityScale }, last, ...position }) {
  const places = Math.max(2, priceScale);
  /** @type {(amount: import("../data/numbers.js").Decimal) => Cell} */
  const profit = (amount) => [rounded(amount, places), tone(rescale(amount, places))];
  const quantity = BigInt(position.quantity);
  const average = decimal(position.averagePrice);
  const move = add(
    { units: BigInt(last ?? 0), scale: priceScale },
    { ...average, units: -average.units },
  );
  return [
    [position.symbol + (position.suspended ? " suspended" : ""), position.suspended ? "alert" : ""],
    [grouped(quantity, quantityScale), tone(quantity)],
    quantity ? plain(rescale(average, priceScale + 1), priceScale + 1) : "–",
    last
      ? profit({ units: move.units * quantity, scale: move.scale + quantityScale })
      : ["–", "dim"],
    profit(decimal(position.realizedProfit)),
    [rounded(add(decimal(position.makerFees), decimal(position.takerFees)), places), "dim"],
  ];
}

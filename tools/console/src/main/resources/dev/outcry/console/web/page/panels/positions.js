// The account's positions, and the fills that the page has seen.
/** @import { Holdings } from "../data/holdings.js" */
import { add, decimal, grouped, plain, rescale, rounded } from "../data/numbers.js";
import { clock, tone, words } from "../data/words.js";
import { byId, table } from "../dom.js";

/**
 * @param {Holdings} holdings
 * @param {Summary | undefined} streamed the chosen market, which is fresher than the account's copy
 */
export function showPositions(holdings, streamed) {
  /** @type {<T>(symbol: string, item: T) => (T & {scales: Scales, last?: string})[]} */
  const withMarket = (symbol, item) => {
    const market =
      streamed?.status.instrument.symbol === symbol ? streamed : holdings.market(symbol);
    return market ? [{ ...item, scales: market.status.instrument, last: market.ticker?.last }] : [];
  };
  table(
    "positions",
    holdings.positions.flatMap((position) => withMarket(position.symbol, position)),
    (position) => position.symbol,
    positionCells,
  );
  table(
    "fills",
    holdings.fills.flatMap((report) => withMarket(report.order.symbol, report)),
    ({ order, fill }) => `${order.symbol} ${fill.tradeId} ${order.side}`,
    fillCells,
  );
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

/**
 * @param {OrderReport & {scales: Scales}} report
 * @returns {Cell[]}
 */
function fillCells({ order, fill, timeNs, scales }) {
  return [
    [clock(timeNs), "dim"],
    order.symbol,
    order.side === "SIDE_BUY" ? ["bought", "buy"] : ["sold", "sell"],
    `${grouped(fill.quantity, scales.quantityScale)} at ${plain(fill.price, scales.priceScale)}`,
    [words(fill.liquidity, "LIQUIDITY"), "dim"],
  ];
}

// The account's open orders, each with buttons to cancel and to change it.
/** @import { Holdings } from "../data/holdings.js" */
import { orderKey } from "../data/holdings.js";
import { grouped, plain } from "../data/numbers.js";
import { words } from "../data/words.js";
import { button, byId, element, show, table } from "../dom.js";
import { openChange } from "../trading/change.js";
import { submit } from "../trading/outcome.js";
import { describeOrder } from "../trading/sentences.js";
import { whyNoAccount } from "./identity.js";
import { SteadyRows } from "./steady-rows.js";

const cancelAll = byId("cancel-all", HTMLButtonElement);
const steadyRows = new SteadyRows(byId("orders"), () => shown && showOrders(...shown));

/** @typedef {{order: Order, instrument: Instrument}} Row */

/** @type {[Holdings, string] | undefined} */
let shown;

/**
 * @param {Holdings} holdings
 * @param {string} symbol the chosen instrument
 */
export function showOrders(holdings, symbol) {
  if (holdings !== shown?.[0]) steadyRows.reset();
  shown = [holdings, symbol];
  show(byId("orders-note"), note(holdings));
  show(cancelAll, `Cancel all ${symbol}`);
  cancelAll.disabled = !holdings.positions.some(
    (position) => position.symbol === symbol && position.openOrders,
  );
  const rows = holdings.orders.flatMap((order) => {
    const instrument = holdings.market(order.symbol)?.status.instrument;
    return instrument ? [{ order, instrument }] : [];
  });
  /** @param {Row} row */
  const keyOf = (row) => orderKey(row.order);
  table("orders", steadyRows.sort(rows, keyOf), keyOf, cells, (row) => controls(row, holdings));
  steadyRows.place();
  byId("orders").classList.toggle("outdated", holdings.warning !== "");
}

/** @param {Holdings} holdings */
function note({ account, refusal, warning, orders, tooManyOrders }) {
  if (!account) return whyNoAccount();
  if (refusal || warning) return refusal || warning;
  if (tooManyOrders) return "Too many orders to list. Use: outcry orders";
  return orders.length ? "" : "No open orders";
}

/**
 * @param {Row} row
 * @returns {Cell[]}
 */
function cells({ order, instrument: { priceScale, quantityScale } }) {
  const side = words(order.side, "SIDE");
  const terms = [
    words(order.timeInForce, "TIME_IN_FORCE"),
    order.postOnly ? "post" : "",
    order.stopPrice ? `stop ${plain(order.stopPrice, priceScale)}` : "",
    order.display === "0" ? "" : `show ${grouped(order.display, quantityScale)}`,
  ];
  return [
    order.symbol,
    [side, side],
    order.price ? plain(order.price, priceScale) : "market",
    grouped(order.open, quantityScale),
    grouped(order.filled, quantityScale),
    [terms.filter(Boolean).join(" "), "dim"],
  ];
}

/**
 * @param {Row} row as it was first shown
 * @param {Holdings} holdings
 */
function controls({ order: first, instrument }, holdings) {
  const key = orderKey(first);
  const latest = () => holdings.orders.find((order) => orderKey(order) === key) ?? first;
  const cancel = button("Cancel", async () => {
    const order = latest();
    const { symbol, account, orderId } = order;
    const title = `Cancel ${describeOrder(order, instrument)} for ${account}`;
    cancel.disabled = true;
    steadyRows.expectRemoval(key);
    const outcome = await submit({ symbol, account, cancel: { orderId } }, title, instrument);
    cancel.disabled = false;
    if (outcome === "done") holdings.remove(order);
  });
  cancel.title = `Cancel order ${first.orderId}`;
  const change = button("Change", () => openChange(latest(), instrument, holdings));
  return element("div", cancel, change);
}

cancelAll.addEventListener("click", ({ detail }) => {
  if (!shown || detail > 1) return;
  const [holdings, symbol] = shown;
  const { account } = holdings;
  const instrument = holdings.market(symbol)?.status.instrument;
  if (!instrument) return;
  submit({ symbol, account, massCancel: {} }, `Cancel all ${symbol} for ${account}`, instrument);
});

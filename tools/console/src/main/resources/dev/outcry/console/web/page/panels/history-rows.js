// How the items of the history are written as rows of a table.
import { amount, decimal, grouped, plain } from "../data/numbers.js";
import { dateAndTime, tone, words } from "../data/words.js";
import { describeOrder } from "../trading/sentences.js";

/** @param {{timeNs: string}} item @returns {Cell} */
const when = ({ timeNs }) => [dateAndTime(timeNs), "dim"];

/**
 * @param {Fill} fill
 * @param {Scales} scales
 */
function traded({ quantity, price }, { priceScale, quantityScale }) {
  return `${grouped(quantity, quantityScale)} at ${plain(price, priceScale)}`;
}

/** @param {FillRecord} record */
export function fillKey({ symbol, fill, side }) {
  return `${symbol} ${fill.tradeId} ${side}`;
}

/**
 * @param {FillRecord} record
 * @returns {Cell[]}
 */
export function fillCells(record) {
  const { symbol, side, fill, feeAsset } = record;
  return [
    when(record),
    symbol,
    side === "SIDE_BUY" ? ["bought", "buy"] : ["sold", "sell"],
    traded(fill, record),
    [words(fill.liquidity, "LIQUIDITY"), "dim"],
    [fill.fee ? `fee ${amount(fill.fee)} ${feeAsset}` : "", "dim"],
  ];
}

/** @param {OrderRecord} record */
export function orderRecordKey({ order, sequence, timeNs }) {
  return `${order.symbol} ${order.orderId} ${sequence} ${timeNs}`;
}

/**
 * @param {OrderRecord} record
 * @returns {Cell[]}
 */
export function orderCells(record) {
  const { order, priceScale, quantityScale } = record;
  const side = words(order.side, "SIDE");
  return [
    when(record),
    order.symbol,
    [side, side],
    order.price ? plain(order.price, priceScale) : "market",
    grouped(order.quantity, quantityScale),
    grouped(order.filled, quantityScale),
    status(record),
  ];
}

/**
 * @param {OrderRecord} record
 * @returns {Cell}
 */
function status({ order: { endReason }, rejectReason }) {
  if (rejectReason !== "REJECT_REASON_UNSPECIFIED") return ["rejected", "alert"];
  if (endReason === "END_REASON_UNSPECIFIED") return ["open", "held"];
  return [words(endReason, "END_REASON"), endReason === "END_REASON_FILLED" ? "" : "dim"];
}

/**
 * @param {LedgerEntry} entry
 * @returns {Cell[]}
 */
export function ledgerCells(entry) {
  const { units } = decimal(entry.amount);
  const details = [
    entry.symbol && `${entry.symbol} trade ${entry.tradeId}`,
    entry.counterparty && `${units < 0n ? "to" : "from"} ${entry.counterparty}`,
    decimal(entry.held).units !== 0n && `held ${signed(entry.held)}`,
    entry.movementId && `id ${entry.movementId}`,
  ];
  return [
    when(entry),
    words(entry.kind, "LEDGER_ENTRY_KIND"),
    [signed(entry.amount), tone(units)],
    entry.asset,
    [details.filter(Boolean).join(", "), "dim details"],
  ];
}

/** @param {string} text */
function signed(text) {
  return (decimal(text).units > 0n ? "+" : "") + amount(text);
}

/**
 * @param {OrderEvent} event
 * @param {Scales} scales
 * @returns {Cell[]}
 */
export function eventCells(event, scales) {
  const type = words(event.type, "ORDER_EVENT_TYPE");
  return [
    when(event),
    [type, type === "rejected" ? "alert" : ""],
    [describeEvent(event, scales), "details"],
  ];
}

/**
 * @param {OrderEvent} event
 * @param {Scales} scales
 */
function describeEvent({ type, order, fill, request, rejectReason }, scales) {
  if (fill) {
    const fee = fill.fee && `, fee ${amount(fill.fee)}`;
    return `${traded(fill, scales)}, ${words(fill.liquidity, "LIQUIDITY")}${fee}, trade ${fill.tradeId}`;
  }
  if (!order) {
    const action = ["cancel", "reduce", "amend", "replace"].find(
      (name) => request && name in request,
    );
    return (action ? `${action}: ` : "") + words(rejectReason, "REJECT_REASON");
  }
  if (type !== "ORDER_EVENT_TYPE_ENDED") {
    return describeOrder(order, { ...scales, symbol: order.symbol });
  }
  const [filled, total] = [order.filled, order.quantity].map((n) =>
    grouped(n, scales.quantityScale),
  );
  return `${words(order.endReason, "END_REASON")}, ${filled} of ${total} traded`;
}

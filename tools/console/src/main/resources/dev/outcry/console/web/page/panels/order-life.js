// The dialog that shows all that has happened to one order.
import { HistoryList, MAX_PAGE_SIZE } from "../data/history.js";
import { byId, show, table } from "../dom.js";
import { describeOrder } from "../trading/sentences.js";
import { eventCells } from "./history-rows.js";

const dialog = byId("life", HTMLDialogElement);

/** @type {HistoryList<"events"> | undefined} */
let events;

/** @param {OrderRecord} record */
export function openLife(record) {
  const { order, sequence, priceScale, quantityScale } = record;
  const { account, symbol, orderId } = order;
  const isShown = () => dialog.open && events === list;
  const draw = () => isShown() && showEvents(list, record);
  /** @type {HistoryList<"events">} */
  const list = new HistoryList("events", { account, symbol, orderId, sequence }, isShown, draw);
  events = list;
  const terms = describeOrder(order, { symbol, priceScale, quantityScale });
  show(byId("life-order"), `${terms} for ${account}, id ${orderId}`);
  dialog.showModal();
  draw();
  list.refresh();
}

/**
 * Keeps an open dialog current.
 * @param {boolean} changed whether the account's orders have changed
 */
export function refreshLife(changed) {
  if (!events || !dialog.open) return;
  events.outdated ||= changed;
  // Reading again would take away any page after the first.
  if (events.items.length < MAX_PAGE_SIZE) events.refreshIfDue();
}

/**
 * @param {HistoryList<"events">} list
 * @param {Scales} scales
 */
function showEvents({ items, nextToken, loaded, warning, beginning }, scales) {
  table(
    "life-events",
    [...items.entries()],
    ([index]) => String(index),
    ([, event]) => eventCells(event, scales),
  );
  byId("life-later").hidden = !nextToken;
  const note = warning || (loaded ? beginning : "Loading…");
  show(byId("life-note"), [note, warning ? "alert" : "dim"]);
}

byId("life-later").addEventListener("click", () => events?.extend());
byId("life-close").addEventListener("click", () => dialog.close());

// The account's fills, past orders and ledger, each under a tab. Only the list in view is read.
/** @import { Holdings } from "../data/holdings.js" */
import { HistoryList } from "../data/history.js";
import { button, byId, show, table } from "../dom.js";
import { fillCells, fillKey, ledgerCells, orderCells, orderRecordKey } from "./history-rows.js";
import { mayMoveMoney, whyNoAccount } from "./identity.js";
import { openLife, refreshLife } from "./order-life.js";

/** @typedef {"fills" | "orders" | "ledger"} Tab */

const TAB = "outcry.tab";
/** @type {Tab[]} */
const TABS = ["fills", "orders", "ledger"];
const BODIES = { fills: "fills", orders: "past-orders", ledger: "ledger" };
const EMPTY = { fills: "No fills", orders: "No orders", ledger: "No ledger entries" };
const scroller = byId("history");

let tab = TABS.find((name) => name === sessionStorage.getItem(TAB)) ?? "fills";
/** @type {Holdings | undefined} */
let holdings;
let lists = listsOf("");
/** @type {FillRecord[]} the fills that the stream has brought, which show with no history too */
let streamed = [];
let balances = "";

/** @param {string} account */
function listsOf(account) {
  /** @type {<K extends Tab>(name: K) => HistoryList<K>} */
  const list = (name) =>
    new HistoryList(name, { account }, () => tab === name && holdings?.account === account, draw);
  return { fills: list("fills"), orders: list("orders"), ledger: list("ledger") };
}

/** @param {Holdings} latest */
export function showHistory(latest) {
  if (latest !== holdings) {
    [holdings, lists, streamed] = [latest, listsOf(latest.account), []];
    scroller.scrollTop = 0;
  }
  // Whatever makes a ledger entry changes a balance.
  const money = JSON.stringify(latest.balances.list ?? []);
  lists.ledger.outdated ||= money !== balances;
  balances = money;
  draw();
  refreshHistory();
}

/**
 * Notes that the account's orders may have changed.
 * @param {boolean} filled whether there may be new fills too
 */
export function invalidateHistory(filled) {
  lists.orders.outdated = true;
  lists.fills.outdated ||= filled;
  refreshLife(true);
}

/** Reads what is due. It may be called at every frame. */
export function refreshHistory() {
  if (document.hidden) return;
  if (!obstacle() && !isHeld()) lists[tab].refreshIfDue();
  refreshLife(false);
}

/** A list that has been scrolled is being read, so it holds still until it is back at its top. */
function isHeld() {
  const firstRow = byId(BODIES[tab]).firstElementChild?.getBoundingClientRect();
  const passed = firstRow && firstRow.bottom < scroller.getBoundingClientRect().top;
  return lists[tab].loaded && passed === true;
}

/** Says why the list cannot be asked for. A treasury key may read ledgers, though not orders. */
function obstacle() {
  if (holdings?.account) return tab === "ledger" ? "" : holdings.refusal;
  return mayMoveMoney() ? "Name an account." : whyNoAccount();
}

function draw() {
  const list = lists[tab];
  const count = drawRows();
  const pending = list.warning ? "" : "Loading…";
  const end = [count ? "" : EMPTY[tab], list.beginning].filter(Boolean).join(". ");
  show(byId("history-note"), obstacle() || (list.loaded ? end : pending));
  show(byId("history-warning"), obstacle() ? "" : list.warning);
  byId("older").ariaDisabled = String(!list.nextToken);
  byId("newest").hidden = !isHeld();
}

/** Returns how many there are. */
function drawRows() {
  if (tab === "fills") {
    table("fills", allFills(), fillKey, fillCells);
  } else if (tab === "orders") {
    table("past-orders", lists.orders.items, orderRecordKey, orderCells, detailsButton);
  } else {
    // An entry has no id, and its row has no state to keep.
    const entries = [...lists.ledger.items.entries()];
    table(
      "ledger",
      entries,
      ([index]) => String(index),
      ([, entry]) => ledgerCells(entry),
    );
  }
  return byId(BODIES[tab]).childElementCount;
}

/** @param {OrderRecord} first as it was first shown */
function detailsButton(first) {
  const key = orderRecordKey(first);
  const latest = () => lists.orders.items.find((each) => orderRecordKey(each) === key) ?? first;
  const details = button("Details", () => openLife(latest()));
  details.title = `All that happened to order ${first.order.orderId}`;
  return details;
}

/** Returns the recorded fills, after any that are too new to have been read. */
function allFills() {
  if (holdings && !isHeld()) streamed = holdings.fillRecords();
  const { items } = lists.fills;
  const recorded = new Set(items.map(fillKey));
  const newestNs = BigInt(items[0]?.timeNs ?? 0);
  const newer = streamed.filter(
    (fill) => BigInt(fill.timeNs) >= newestNs && !recorded.has(fillKey(fill)),
  );
  return [...newer, ...items];
}

/** @param {Tab} chosen */
function choose(chosen) {
  tab = chosen;
  for (const name of TABS) {
    byId(`tab-${name}`).ariaPressed = String(name === tab);
    byId(`view-${name}`).hidden = name !== tab;
  }
  scroller.scrollTop = 0;
  draw();
  refreshHistory();
}

for (const name of TABS) {
  byId(`tab-${name}`).addEventListener("click", () => {
    sessionStorage.setItem(TAB, name);
    choose(name);
  });
}
byId("older").addEventListener("click", async () => {
  const [list, body] = [lists[tab], byId(BODIES[tab])];
  const count = list.items.length;
  await list.extend();
  const added = list.items.length - count;
  if (list !== lists[tab] || added <= 0) return;
  const first = body.children[body.childElementCount - added];
  const offsetPx = (first?.getBoundingClientRect().top ?? 0) - scroller.getBoundingClientRect().top;
  scroller.scrollTop += offsetPx - scroller.clientHeight / 2;
});
byId("newest").addEventListener("click", () => {
  scroller.scrollTop = 0;
  scroller.focus();
});
byId("taller").addEventListener("click", () => {
  byId("taller").ariaPressed = String(byId("account-panel").classList.toggle("tall"));
});
scroller.addEventListener("scroll", () => {
  if (byId("newest").hidden === isHeld()) draw();
  refreshHistory();
});
choose(tab);

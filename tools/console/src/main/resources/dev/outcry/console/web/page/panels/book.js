// The ladder, with each level's queue of orders beside it.
/** @import { Market } from "../data/market.js" */
/** @import { Block } from "../data/queues.js" */
import { abs, compare, grouped, largest, plain } from "../data/numbers.js";
import { byId, element, show, sync } from "../dom.js";

const ROW_PX = 18;
const DIGIT_PX = 7;
const LABEL_DIGIT_PX = 6;
const panel = byId("book-panel");

/** @typedef {Level & {blocks: Block[], mine: bigint}} Row */
/** @typedef {{market: Market, instrument: Instrument, queuePx: number, nowMs: number}} Scene */

/** The size that fills a row. It moves in steps, so that blocks do not tremble. */
let full = 1n;

/** @param {(price: string) => void} listener hears the price of a level that was clicked */
export function onPricePicked(listener) {
  /** @param {Event} event */
  const priceAt = ({ target }) =>
    target instanceof Element && target.closest(".level")?.querySelector(".price")?.textContent;
  // Takes the price when the button is pressed, since the ladder can move before it is released.
  panel.addEventListener("mousedown", (event) => {
    const price = event.button === 0 && priceAt(event);
    if (!price) return;
    // The press would otherwise take the focus out of the ticket again.
    event.preventDefault();
    listener(price);
  });
  // Assistive technology clicks without pressing.
  panel.addEventListener("click", (event) => {
    const price = event.detail === 0 && priceAt(event);
    if (price) listener(price);
  });
}

/**
 * @param {Market} market
 * @param {Order[]} orders the viewer's own
 */
export function showBook(market, orders) {
  const { instrument } = market;
  const title = byId("queue-title");
  show(title, market.tooManyOrders ? "Too many to draw" : "Queue, front first");
  show(byId("spread"), instrument ? spread(market, instrument) : "");
  if (!instrument) {
    for (const id of ["bids", "asks"]) byId(id).replaceChildren();
    for (const name of ["mine", "price", "size"]) panel.style.removeProperty(`--${name}-width`);
    return;
  }
  const nowMs = performance.now();
  const count = Math.floor(byId("bids").clientHeight / ROW_PX);
  const own = orders.filter((order) => order.symbol === instrument.symbol && !order.stopPrice);
  const bids = rows(market, "SIDE_BUY", own, nowMs).slice(0, count);
  const asks = rows(market, "SIDE_SELL", own, nowMs).slice(0, count);
  const all = [...bids, ...asks];
  const most = largest([1n, ...all.map((row) => BigInt(row.quantity))]);
  if (most > full || most * 3n < full * 2n) full = most + most / 6n;
  const scene = { market, instrument, nowMs, queuePx: title.clientWidth - 16 };
  widen(
    "price",
    all.map((row) => plain(row.price, instrument.priceScale)),
  );
  widen("size", [grouped(most, instrument.quantityScale)]);
  widen(
    "mine",
    all.map((row) => grouped(row.mine, instrument.quantityScale)),
  );
  for (const [id, side] of Object.entries({ bids, asks })) {
    sync(
      byId(id),
      side,
      (row) => row.price,
      newRow,
      (line, row) => showRow(line, row, scene),
    );
  }
}

/**
 * Columns only grow while an instrument is shown, and never cut a number short.
 * @param {string} column
 * @param {string[]} texts
 */
function widen(column, texts) {
  const name = `--${column}-width`;
  const px = Math.max(5, ...texts.map((text) => text.length)) * DIGIT_PX + 14;
  if (px > Number.parseInt(panel.style.getPropertyValue(name) || "0", 10)) {
    panel.style.setProperty(name, `${px}px`);
  }
}

/**
 * Returns the levels, best first. One that has just been emptied stays while its orders fade.
 * @param {Market} market
 * @param {Side} side
 * @param {Order[]} own
 * @param {number} nowMs
 * @returns {Row[]}
 */
function rows(market, side, own, nowMs) {
  const buy = side === "SIDE_BUY";
  const queues = market.queues.levels(side, nowMs);
  const levels = new Map((buy ? market.bids : market.asks).map((level) => [level.price, level]));
  return [...new Set([...levels.keys(), ...queues.keys()])]
    .sort((a, b) => (buy ? compare(b, a) : compare(a, b)))
    .map((price) => ({
      ...(levels.get(price) ?? { price, quantity: "0", orders: 0 }),
      blocks: queues.get(price) ?? [],
      mine: own
        .filter((order) => order.side === side && order.price === price)
        .reduce((sum, order) => sum + BigInt(order.open), 0n),
    }));
}

function newRow() {
  const cells = ["mine", "price", "size", "orders"].map((className) =>
    Object.assign(element("span"), { className }),
  );
  return element("div", ...cells, Object.assign(element("div"), { className: "queue" }));
}

/**
 * @param {HTMLElement} line
 * @param {Row} row
 * @param {Scene} scene
 */
function showRow(line, row, scene) {
  const { priceScale, quantityScale } = scene.instrument;
  const [mine, price, size, orders, queue] = line.children;
  line.className = row.orders ? "level" : "level emptied";

  show(mine, row.mine ? grouped(row.mine, quantityScale) : "");
  show(price, plain(row.price, priceScale));
  show(size, row.orders ? grouped(row.quantity, quantityScale) : "");
  show(orders, row.orders ? String(row.orders) : "");
  if (queue) showQueue(queue, row, scene);
}

/**
 * @param {Element} queue
 * @param {Row} row
 * @param {Scene} scene
 */
function showQueue(queue, row, scene) {
  const parts = row.blocks.map((block) => ({
    id: block.entry.entryId,
    quantity: BigInt(block.entry.quantity),
    mark: scene.market.queues.mark(block, scene.nowMs),
  }));
  const live = row.blocks.filter((block) => !block.gone);
  if (row.orders > live.length) {
    const quantity = live.reduce(
      (rest, block) => rest - BigInt(block.entry.quantity),
      BigInt(row.quantity),
    );
    if (quantity > 0n) parts.push({ id: "behind", quantity, mark: "behind" });
  }
  sync(
    queue,
    parts,
    (part) => part.id,
    () => element("div"),
    (block, { quantity, mark }) => {
      const size = grouped(quantity, scene.instrument.quantityScale);
      const px = Math.round(Math.min(1, Number(quantity) / Number(full)) * scene.queuePx);
      show(block, [px > size.length * LABEL_DIGIT_PX + 2 ? size : "", `order ${mark}`]);
      block.style.width = `${px}px`;
      if (block.title !== size) block.title = size;
    },
  );
}

/**
 * @param {Market} market
 * @param {Instrument} instrument
 */
function spread({ bids: [bid], asks: [ask] }, { priceScale, tick }) {
  if (!bid || !ask) return bid || ask ? "One side is empty" : "No orders";
  const gap = BigInt(ask.price) - BigInt(bid.price);
  const ticks = abs(gap) / BigInt(tick);
  const mid = plain((BigInt(ask.price) + BigInt(bid.price)) * 5n, priceScale + 1);
  const size = `${plain(abs(gap), priceScale)} (${ticks} ${ticks === 1n ? "tick" : "ticks"})`;
  return `${gap < 0n ? "Crossed by" : "Spread"} ${size}    Mid ${mid}`;
}

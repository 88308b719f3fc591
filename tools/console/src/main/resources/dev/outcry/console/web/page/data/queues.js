// The book order by order. An order that leaves is kept for a moment, so that it can fade out.
import { compare } from "./numbers.js";

/** How long an arrival, a fill or a cancel stays marked. */
export const MARK_MS = 700;
const MAX_TRADES = 1000;

/**
 * @typedef {object} Block
 * @property {QueueEntry} entry
 * @property {number} arrivedMs
 * @property {number} lostMs when it last shrank or left
 * @property {string} loss the time, price and quantity of that change
 * @property {boolean} gone
 */

/**
 * The public feeds do not link orders to trades, but a fill has its trade's time, price and size.
 * @param {string} timeNs
 * @param {{price: string, quantity: string}} change
 */
function signature(timeNs, { price, quantity }) {
  return `${timeNs} ${price} ${quantity}`;
}

export class Queues {
  /** @type {Map<string, Block>} */
  #blocks = new Map();
  /** @type {Set<string>} */
  #trades = new Set();
  #newestId = -1n;
  #auctionNs = "";

  /**
   * @param {Frame} frame
   * @param {number} nowMs
   */
  apply({ queue, losses = [], trades = [] }, nowMs) {
    for (const trade of trades) {
      this.#trades.add(signature(trade.timeNs, trade));
      if (trade.aggressor === "AGGRESSOR_AUCTION") this.#auctionNs = trade.timeNs;
    }
    if (this.#trades.size > MAX_TRADES)
      this.#trades = new Set([...this.#trades].slice(-MAX_TRADES / 2));
    if (!queue) return;
    for (const { timeNs, entries } of losses) {
      for (const lost of entries) {
        const block = this.#blocks.get(lost.entryId);
        if (block) Object.assign(block, { lostMs: nowMs, loss: signature(timeNs, lost) });
      }
    }
    for (const block of this.#blocks.values()) block.gone = true;
    // An old entry that has only moved into view is not marked as a new order.
    const seenId = this.#newestId;
    for (const entry of queue) {
      const id = BigInt(entry.entryId);
      const arrivedMs = seenId >= 0n && id > seenId ? nowMs : -MARK_MS;
      const known = this.#blocks.get(entry.entryId) ?? { arrivedMs, lostMs: -MARK_MS, loss: "" };
      this.#blocks.set(entry.entryId, { ...known, entry, gone: false });
      if (id > this.#newestId) this.#newestId = id;
    }
    if (this.#newestId < 0n) this.#newestId = 0n;
  }

  /**
   * Returns one side's blocks by price, each level's front first.
   * @param {Side} side
   * @param {number} nowMs
   */
  levels(side, nowMs) {
    /** @type {Map<string, Block[]>} */
    const levels = new Map();
    for (const [id, block] of this.#blocks) {
      const { price } = block.entry;
      if (block.gone && nowMs - block.lostMs >= MARK_MS) this.#blocks.delete(id);
      else if (block.entry.side === side) levels.set(price, [...(levels.get(price) ?? []), block]);
    }
    for (const level of levels.values())
      level.sort((a, b) => compare(a.entry.entryId, b.entry.entryId));
    return levels;
  }

  /**
   * @param {Block} block
   * @param {number} nowMs
   */
  mark(block, nowMs) {
    if (nowMs - block.lostMs < MARK_MS) {
      if (this.#trades.has(block.loss) || block.loss.startsWith(`${this.#auctionNs} `))
        return "traded";
      if (block.gone) return "cancelled";
    }
    return nowMs - block.arrivedMs < MARK_MS ? "arrived" : "";
  }
}

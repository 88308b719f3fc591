import { Balances } from "./balances.js";
import { call, ifLate, pause } from "./server.js";
import { reason } from "./words.js";

const MAX_FILLS = 50;
/** Each query goes through the exchange's log, so a busy account's queries are spaced out. */
const QUERY_GAP_MS = 400;
/** A quiet account is polled too: no report tells of a suspension, or of another market's price. */
const POSITIONS_POLL_MS = 3000;

/** @param {Order} order */
export function orderKey({ account, symbol, orderId }) {
  return `${account} ${symbol} ${orderId}`;
}

/** One account's orders, positions, fills and money. A change of account makes a new instance. */
export class Holdings {
  /** @type {Order[]} */
  orders = [];
  /** @type {Position[]} */
  positions = [];
  /** @type {Summary[]} one for each position */
  markets = [];
  /** @type {OrderReport[]} newest first */
  fills = [];
  tooManyOrders = false;
  /** Why the lists may be out of date. Empty while they are current. */
  warning = "Loading…";
  /** Why this key may not see the account's orders or trade for it, if it may not. */
  refusal = "";
  #outdated = true;
  #loading = false;
  #loadedMs = 0;
  #removals = 0;
  #onChange;

  /**
   * @param {string} account empty for none
   * @param {() => void} onChange
   */
  constructor(account, onChange) {
    this.account = account;
    this.balances = new Balances(account, onChange);
    this.#onChange = onChange;
  }

  get suspended() {
    return this.positions.some((position) => position.suspended);
  }

  /** @param {string} symbol */
  market(symbol) {
    return this.markets.find(({ status }) => status.instrument.symbol === symbol);
  }

  /** @returns {FillRecord[]} the streamed fills, as the history would give them */
  fillRecords() {
    return this.fills.flatMap(({ order: { symbol, side }, fill, timeNs }) => {
      const terms = this.market(symbol)?.status.instrument;
      return terms ? [{ ...terms, side, fill, timeNs, feeAsset: terms.quote }] : [];
    });
  }

  /**
   * Notes that the orders may have changed.
   * @param {OrderReport[]} fills that came with the change, oldest first
   */
  invalidate(fills) {
    this.fills = [...fills.toReversed(), ...this.fills].slice(0, MAX_FILLS);
    this.#outdated = true;
  }

  /**
   * Takes out an order that is known to have ended, without waiting for the next query.
   * @param {Order} ended
   */
  remove(ended) {
    this.orders = this.orders.filter((order) => orderKey(order) !== orderKey(ended));
    this.#removals++;
    this.#outdated = true;
    this.#onChange();
  }

  /** Asks the exchange for whatever is due. It may be called at every frame. */
  async refresh() {
    const due = this.#outdated || performance.now() - this.#loadedMs > POSITIONS_POLL_MS;
    if (!due || this.#loading || !this.account || this.refusal) return;
    const query = call(this.#outdated ? "account" : "positions", { name: this.account });
    const removals = this.#removals;
    this.#loading = true;
    this.#outdated = false;
    try {
      const answer = await ifLate(query, (error) => this.#warn(error));
      // An answer from before a removal would bring the order back.
      if (removals === this.#removals) Object.assign(this, answer, { warning: "" });
      this.#loadedMs = performance.now();
      this.#onChange();
    } catch (error) {
      this.#outdated = true;
      this.#warn(error);
    }
    await pause(QUERY_GAP_MS);
    this.#loading = false;
    if (!this.warning && !document.hidden) await this.refresh();
  }

  /** @param {unknown} error */
  #warn(error) {
    this.warning = `Not up to date: ${reason(error)}`;
    this.#onChange();
  }
}

// Reads the exchange's history, a page at a time.
import { asServerError, call, ifLate } from "./server.js";
import { capitalized, dateAndTime } from "./words.js";

const PAGE_SIZE = 50;
export const MAX_PAGE_SIZE = 1000;
/** The least time between two readings of a list. A longer list is read less often. */
const REFRESH_GAP_MS = { base: 1000, perItem: 10 };
/** A quiet list is read too, since no report tells of another client's rejected order. */
const POLL_MS = 30_000;
export const RETRY_MS = 5000;
export const BEHIND = "History is behind: the latest may be missing.";
export const SLOW = "History is slow to answer.";

/** @type {Promise<unknown>} */
let lastCall = Promise.resolve();

/**
 * Fetches a page. These calls go one at a time: a browser opens only six connections to a server,
 * and an order must not have to wait for one of them.
 * @template {keyof HistoryItems} K
 * @param {K} list
 * @param {Record<string, string>} query
 * @param {() => boolean} isWanted the call is dropped if this is false when its turn comes
 */
export function fetchPage(list, query, isWanted) {
  const page = lastCall.then(() => (isWanted() ? call(`history/${list}`, query) : undefined));
  lastCall = page.catch(() => {});
  return /** @type {Promise<HistoryPage<HistoryItems[K]> | undefined>} */ (page);
}

/**
 * Says why a call failed, and whether that is likely to pass.
 * @param {unknown} error
 */
export function explain(error) {
  const { status, message } = asServerError(error);
  const passing = ![400, 403, 501].includes(status);
  const warning = passing ? `History is unavailable: ${message}` : `${capitalized(message)}.`;
  return { warning, passing };
}

/**
 * Says where the history begins, if anything may have come before.
 * @param {Coverage} coverage
 */
export function beginning({ beginsNs, unfilledOrdersBeginNs: unfilledNs }) {
  return [
    beginsNs !== "0" && `History begins at ${dateAndTime(beginsNs)}.`,
    unfilledNs !== "0" && `Orders that ended unfilled are kept from ${dateAndTime(unfilledNs)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * The pages of one list that have been read so far.
 * @template {keyof HistoryItems} K
 */
export class HistoryList {
  /** @type {HistoryItems[K][]} */
  items = [];
  /** Empty once the list has been read to its end. */
  nextToken = "";
  /** Why the items may be out of date. Empty while they are current. */
  warning = "";
  /** What may be missing from before the oldest item. */
  beginning = "";
  loaded = false;
  /** Set it when the list may have changed. */
  outdated = true;
  #retrying = false;
  #readMs = -Infinity;
  /** @type {Promise<void> | undefined} */
  #reading;
  #name;
  #query;
  #isShown;
  #onChange;

  /**
   * @param {K} name
   * @param {Record<string, string>} query
   * @param {() => boolean} isShown
   * @param {() => void} onChange
   */
  constructor(name, query, isShown, onChange) {
    this.#name = name;
    this.#query = query;
    this.#isShown = isShown;
    this.#onChange = onChange;
  }

  /** Reads the list again, if that is due. It may be called at every frame. */
  refreshIfDue() {
    const gapMs = REFRESH_GAP_MS.base + REFRESH_GAP_MS.perItem * this.items.length;
    const waitMs = this.#retrying ? Math.max(gapMs, RETRY_MS) : this.outdated ? gapMs : POLL_MS;
    if (performance.now() - this.#readMs >= waitMs) this.refresh();
  }

  /** Reads about as many items as there are again, since an order changes after it is listed. */
  refresh() {
    if (this.#reading) return;
    this.outdated = false;
    const pages = Math.max(1, Math.ceil(this.items.length / PAGE_SIZE));
    this.#reading = this.#read("", Math.min(pages * PAGE_SIZE, MAX_PAGE_SIZE));
  }

  /** Adds the next page. */
  async extend() {
    await this.#reading;
    if (this.nextToken) this.#reading ??= this.#read(this.nextToken, PAGE_SIZE);
    await this.#reading;
  }

  /**
   * @param {string} token
   * @param {number} size
   */
  async #read(token, size) {
    const query = { ...this.#query, token, size: String(size) };
    try {
      const page = await ifLate(fetchPage(this.#name, query, this.#isShown), () => {
        this.warning ||= SLOW;
        this.#onChange();
      });
      if (page) this.#accept(page, token !== "");
      else this.outdated = true;
    } catch (error) {
      ({ warning: this.warning, passing: this.#retrying } = explain(error));
      // After a 410 the history has been rebuilt, and the list must be read from its start.
      if (asServerError(error).status === 410) [this.nextToken, this.outdated] = ["", true];
    }
    this.#readMs = performance.now();
    this.#reading = undefined;
    this.#onChange();
  }

  /**
   * @param {HistoryPage<HistoryItems[K]>} page
   * @param {boolean} follows whether it comes after the items that have been read
   */
  #accept({ items, nextToken, coverage }, follows) {
    this.items = follows ? [...this.items, ...items] : items;
    this.nextToken = nextToken;
    this.beginning = beginning(coverage);
    this.loaded = true;
    // A later page does not bring what the first one lacked.
    this.outdated ||= follows && this.#retrying;
    this.#retrying = coverage.behind;
    this.warning = coverage.behind ? BEHIND : "";
  }
}

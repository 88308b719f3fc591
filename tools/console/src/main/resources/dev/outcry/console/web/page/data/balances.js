import { asServerError, call, ifLate } from "./server.js";
import { reason } from "./words.js";

const POLL_MS = 1000;

/**
 * One account's money. The stream pushes it while it follows the account. Where it cannot, as for
 * a treasury key or for the venue's own account, the page asks for it.
 */
export class Balances {
  /** @type {Balance[] | undefined} by asset, once they are known */
  list;
  /** Why the list may be out of date. Empty while it is current. */
  warning = "Loading…";
  #nextPollMs = 0;
  #account;
  #onChange;

  /**
   * @param {string} account empty for none
   * @param {() => void} onChange
   */
  constructor(account, onChange) {
    this.#account = account;
    this.#onChange = onChange;
  }

  /** @param {string} asset */
  free(asset) {
    return this.list && (this.list.find((balance) => balance.asset === asset)?.free ?? "0");
  }

  /** @param {Balance[]} list all that the account has */
  replace(list) {
    this.list = list;
    this.warning = "";
    this.#onChange();
  }

  /** Asks the exchange, if that is due. It may be called at every frame. */
  async poll() {
    if (!this.#account || performance.now() < this.#nextPollMs) return;
    this.#nextPollMs = Infinity;
    const before = this.list;
    // A list that was pushed meanwhile may be newer than the answer, and no other need follow it.
    const isLatest = () => this.list === before;
    /** @param {unknown} error */
    const warn = (error) => isLatest() && this.#warn(`Not up to date: ${reason(error)}`);
    try {
      const { balances } = await ifLate(call("balances", { name: this.#account }), warn);
      if (isLatest()) this.replace(balances);
    } catch (error) {
      const { status, message } = asServerError(error);
      // Asking again would not change a refusal of the name or the key.
      if (status === 400 || status === 403) return this.#warn(message);
      warn(error);
    }
    this.#nextPollMs = performance.now() + POLL_MS;
  }

  /** @param {string} warning */
  #warn(warning) {
    this.warning = warning;
    this.#onChange();
  }
}

// What the ticket and the dialog that changes an order have in common: four number fields, and one
// button that spells out exactly what it sends.
import { parse, plain } from "../data/numbers.js";
import { reason } from "../data/words.js";
import { byId, show } from "../dom.js";
import { connectionState } from "../panels/connection.js";
import { hasUnansweredOrder } from "./outcome.js";

/** @typedef {"quantity" | "price" | "stop" | "display"} FieldName */

const LABELS = { quantity: "Quantity", price: "Price", stop: "Stop", display: "Show" };
const NAMES = /** @type {FieldName[]} */ (Object.keys(LABELS));

/**
 * Says why a market takes no order or change from this page now. Empty if it does.
 * @param {InstrumentStatus} status
 */
export function whyNoOrders({ instrument: { symbol }, phase, delisted }) {
  const state = connectionState();
  if (state !== "live" && state !== "connecting") return "The page is not live.";
  if (delisted) return `${symbol} is delisted.`;
  if (phase === "PHASE_HALT") return `${symbol} is halted.`;
  if (phase === "PHASE_CLOSE") return `${symbol} is closed.`;
  return hasUnansweredOrder() ? "The last order has no outcome yet." : "";
}

/**
 * @typedef {object} Draft What a form holds, read afresh whenever it is shown or sent.
 * @property {string} title the button's text
 * @property {string} [obstacle] why nothing can be sent now, whatever is typed
 * @property {string} [mistake] what is wrong with the typed values
 * @property {() => void} [send] sends what the title says
 */

/**
 * @typedef {object} FormOwner
 * @property {() => Instrument | undefined} instrument
 * @property {() => Draft} draft
 * @property {(title: string, why: string) => void} refuse tells the user that nothing was sent
 * @property {(name: FieldName) => bigint | undefined} [start] where an arrow starts an empty price
 */

export class OrderForm {
  #prefix;
  #owner;

  /**
   * @param {string} id of the form
   * @param {string} prefix of the ids of its fields, its button and its note
   * @param {FormOwner} owner
   */
  constructor(id, prefix, owner) {
    this.#prefix = prefix;
    this.#owner = owner;
    this.button = byId(`${prefix}send`, HTMLButtonElement);
    const form = byId(id, HTMLFormElement);
    for (const type of ["input", "change"]) form.addEventListener(type, () => this.refresh());
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#submit();
    });
    form.addEventListener("keydown", (event) => this.#onKey(event));
    // An order can be answered within a double click, whose second half must not send another.
    this.button.addEventListener("click", (click) => click.detail > 1 && click.preventDefault());
    for (const name of NAMES) {
      this.field(name).addEventListener("focus", () => this.field(name).select());
    }
  }

  /** @param {FieldName} name */
  field(name) {
    return byId(this.#prefix + name, HTMLInputElement);
  }

  texts() {
    return NAMES.map((name) => this.field(name).value);
  }

  /** @param {string[]} texts the quantity, price, stop and display. Missing ones are emptied. */
  fill(texts) {
    for (const [index, name] of NAMES.entries()) this.field(name).value = texts[index] ?? "";
    this.selectFocused();
  }

  /** Lets the next digit start a new number, where it would otherwise extend the old one. */
  selectFocused() {
    for (const name of NAMES) {
      if (this.field(name) === document.activeElement) this.field(name).select();
    }
  }

  /**
   * Returns a field in the API's units, or throws a sentence that says what is wrong with it.
   * @param {FieldName} name
   * @param {Instrument} instrument
   */
  read(name, instrument) {
    return String(parse(LABELS[name], this.field(name).value, unitsOf(name, instrument).scale));
  }

  /**
   * As `read`, for a field that may be empty.
   * @param {FieldName} name
   * @param {Instrument} instrument
   */
  readOptional(name, instrument) {
    return this.field(name).value.trim() ? this.read(name, instrument) : undefined;
  }

  refresh() {
    const { title, obstacle = "" } = this.#owner.draft();
    show(this.button, title);
    this.button.disabled = obstacle !== "";
    show(byId(`${this.#prefix}obstacle`), obstacle);
  }

  #submit() {
    const { title, obstacle, mistake, send } = this.#owner.draft();
    if (obstacle || !send) return this.#owner.refuse(title, obstacle || mistake || "");
    this.selectFocused();
    send();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { key, target } = event;
    if (key === "Enter" && event.repeat) event.preventDefault();
    else if (key === "Enter" && target instanceof HTMLInputElement) {
      // The browser ignores Enter while the button is disabled, and would leave the user guessing.
      event.preventDefault();
      this.#submit();
    }
    const name = NAMES.find((each) => this.field(each) === target);
    if (name && (key === "ArrowUp" || key === "ArrowDown")) {
      event.preventDefault();
      this.#step(name, (key === "ArrowUp" ? 1n : -1n) * (event.shiftKey ? 10n : 1n));
    }
  }

  /**
   * Moves a field by ticks or lots. An empty price has no value to move from, and is not zero.
   * @param {FieldName} name
   * @param {bigint} steps
   */
  #step(name, steps) {
    const instrument = this.#owner.instrument();
    if (!instrument) return;
    const { isPrice, scale, step } = unitsOf(name, instrument);
    try {
      const typed = this.readOptional(name, instrument);
      const moved = BigInt(typed ?? 0) + steps * BigInt(step);
      const next = isPrice && typed === undefined ? this.#owner.start?.(name) : moved;
      if (next === undefined || (!isPrice && next <= 0n)) return;
      this.field(name).value = plain(next, scale);
      this.field(name).select();
      this.field(name).dispatchEvent(new Event("input", { bubbles: true }));
    } catch (error) {
      this.#owner.refuse(this.button.textContent, reason(error));
    }
  }
}

/**
 * @param {FieldName} name
 * @param {Instrument} instrument
 */
function unitsOf(name, { priceScale, quantityScale, tick, lot }) {
  return name === "price" || name === "stop"
    ? { isPrice: true, scale: priceScale, step: tick }
    : { isPrice: false, scale: quantityScale, step: lot };
}

/** A table with more empty slots than this closes up, even under the pointer. */
const MAX_EMPTY_SLOTS = 50;

/**
 * Keeps a table's rows from moving while the pointer is over it, so that a click lands on the row
 * at which it was aimed. Each row has a slot. One that goes leaves its slot empty, and a new one
 * takes a slot at the end. The table closes up when the pointer leaves.
 */
export class SteadyRows {
  /** @type {string[]} the key of each slot's row, from the top */
  #slots = [];
  /** @type {Set<string>} the rows that the user has asked to remove */
  #removing = new Set();
  #pointedAt = false;
  #body;

  /**
   * @param {HTMLElement} body of the table
   * @param {() => void} redraw
   */
  constructor(body, redraw) {
    this.#body = body;
    for (const type of ["mouseenter", "mouseleave"]) {
      body.closest(".scroll")?.addEventListener(type, () => {
        this.#pointedAt = type === "mouseenter";
        redraw();
      });
    }
  }

  reset() {
    this.#slots = [];
  }

  /**
   * Notes that the user has asked to remove a row. When it goes, the next row grows over its slots,
   * and so is under a pointer that stays where it is, and also under one that moves down a row.
   * @param {string} key
   */
  expectRemoval(key) {
    this.#removing.add(key);
  }

  /**
   * Gives each item a slot, and returns the items in the order of their slots.
   * @template T
   * @param {T[]} items
   * @param {(item: T) => string} keyOf
   */
  sort(items, keyOf) {
    const byKey = new Map(items.map((item) => [keyOf(item), item]));
    const kept = [...this.#slots];
    for (const [slot, key] of [...kept.entries()].reverse()) {
      if (!byKey.has(key)) kept[slot] = this.#removing.has(key) ? (kept[slot + 1] ?? "") : "";
    }
    this.#removing = new Set([...this.#removing].filter((key) => byKey.has(key)));
    const held = this.#pointedAt && kept.filter((key) => !key).length <= MAX_EMPTY_SLOTS;
    const placed = new Set(held ? kept : []);
    this.#slots = [...(held ? kept : []), ...[...byKey.keys()].filter((key) => !placed.has(key))];
    return [...new Set(this.#slots)].flatMap((key) => byKey.get(key) ?? []);
  }

  /** Moves the rows, once they are drawn in that order, to their slots. */
  place() {
    let slot = 0;
    let empty = 0;
    for (const row of this.#body.querySelectorAll("tr")) {
      for (; this.#slots[slot] === ""; slot++) empty++;
      const first = slot;
      while (this.#slots[slot] === row.dataset.key) slot++;
      row.style.setProperty("--empty-slots-above", String(empty));
      row.style.setProperty("--slots", String(slot - first));
    }
    // The table keeps its height too, or one that is scrolled to its end would slide down.
    const allEmpty = slot ? empty + this.#slots.length - slot : 0;
    this.#body.parentElement?.style.setProperty("--empty-slots", String(allEmpty));
  }
}

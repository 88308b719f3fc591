// All text reaches the page through textContent, so none is ever read as markup.

/** A second click that comes sooner than this is half of a double click, and not a new decision. */
const DOUBLE_CLICK_MS = 250;
let lastClickMs = 0;

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type]
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof (type ?? HTMLElement))) throw new Error(`the page has no #${id}`);
  return /** @type {T} */ (found);
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Node[]} children
 */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * Makes a button for a list whose items go once their button is used. It ignores the second half of
 * a double click, which would act on the next item, and takes every other click however quick.
 * @param {string} text
 * @param {() => void} action
 */
export function button(text, action) {
  const made = element("button");
  made.textContent = text;
  made.addEventListener("click", ({ detail, timeStamp }) => {
    if (detail === 2 && timeStamp - lastClickMs < DOUBLE_CLICK_MS) return;
    lastClickMs = timeStamp;
    action();
  });
  return made;
}

/**
 * Sets an element's text and class, touching only what differs.
 * @param {Element | null | undefined} target
 * @param {Cell} cell
 */
export function show(target, cell) {
  if (!target) return;
  const [text, className] = typeof cell === "string" ? [cell, target.className] : cell;
  if (target.textContent !== text) target.textContent = text;
  if (target.className !== className) target.className = className;
}

/**
 * Gives a parent one child for each item. A child lasts as long as its key, and so keeps its focus,
 * its animation and any click that is under way.
 * @template T
 * @param {Element} parent
 * @param {T[]} items
 * @param {(item: T) => string} keyOf
 * @param {(item: T) => HTMLElement} create
 * @param {(child: HTMLElement, item: T) => void} update
 */
export function sync(parent, items, keyOf, create, update) {
  const keys = new Set(items.map(keyOf));
  const kept = new Map();
  for (const child of [...parent.children]) {
    const key = child.getAttribute("data-key") ?? "";
    if (keys.has(key)) kept.set(key, child);
    else child.remove();
  }
  let next = parent.firstElementChild;
  for (const item of items) {
    const child = kept.get(keyOf(item)) ?? create(item);
    if (child === next) {
      next = child.nextElementSibling;
    } else {
      child.setAttribute("data-key", keyOf(item));
      parent.insertBefore(child, next);
    }
    update(child, item);
  }
}

/**
 * Shows items as the rows of a table's body.
 * @template T
 * @param {string} id
 * @param {T[]} items
 * @param {(item: T) => string} keyOf
 * @param {(item: T) => Cell[]} cellsOf
 * @param {(item: T) => HTMLElement} [control] makes a last cell's content, once for each row
 */
export function table(id, items, keyOf, cellsOf, control) {
  sync(
    byId(id),
    items,
    keyOf,
    (item) => {
      const row = element("tr", ...cellsOf(item).map(() => element("td")));
      if (control) row.append(element("td", control(item)));
      return row;
    },
    (row, item) => {
      for (const [column, cell] of cellsOf(item).entries()) show(row.children[column], cell);
    },
  );
}

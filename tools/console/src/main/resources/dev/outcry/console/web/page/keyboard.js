// Keys that work wherever no text is being typed. None of them sends an order.
import { byId } from "./dom.js";
import { chooseNeighbour } from "./panels/instruments.js";
import { startOrder } from "./trading/ticket.js";

/** @type {Record<string, () => void>} */
const ACTIONS = {
  b: () => startOrder("buy"),
  s: () => startOrder("sell"),
  "/": () => byId("find").focus(),
  "[": () => chooseNeighbour(-1),
  "]": () => chooseNeighbour(1),
};

/** @param {KeyboardEvent} event */
export function onKey(event) {
  const { target, key } = event;
  if (!(target instanceof HTMLElement) || event.ctrlKey || event.metaKey || event.altKey) return;
  if (document.querySelector("dialog[open]")) return;
  if (key === "Escape") target.blur();
  // Neither a number nor the list of types has a use for these keys, so they work all over the ticket.
  const typing = target.matches("input:not([inputmode], [type=radio])");
  const action = ACTIONS[key.toLowerCase()];
  if (action && !typing) {
    event.preventDefault();
    action();
  }
}

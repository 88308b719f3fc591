// The state of the connection, in the top bar. Only "live" means that an order would be answered.
import { byId, show } from "../dom.js";

const LABELS = {
  connecting: "Connecting",
  live: "Live",
  idle: "Connected",
  stalled: "Not answering",
  lost: "Reconnecting",
  paused: "Paused",
  locked: "Signed out",
};
const STALLED = "The exchange is not answering in this market. Prices are out of date.";
const CONNECT_LIMIT_MS = 5000;
const changes = new EventTarget();

/** @type {keyof typeof LABELS | undefined} */
let state;
let connectTimer = 0;

export function connectionState() {
  return state;
}

/** @param {keyof typeof LABELS} next */
export function setConnectionState(next, notice = next === "stalled" ? STALLED : "") {
  show(byId("notice"), notice);
  byId("notice").hidden = !notice;
  if (next === state) return;
  state = next;
  clearTimeout(connectTimer);
  if (next === "connecting") {
    connectTimer = setTimeout(() => setConnectionState("stalled"), CONNECT_LIMIT_MS);
  }
  byId("connection").setAttribute("data-state", next);
  show(byId("connection"), LABELS[next]);
  document.body.classList.toggle("stale", next !== "live" && next !== "idle");
  changes.dispatchEvent(new Event("change"));
}

/** @param {() => void} listener */
export function onConnectionChange(listener) {
  changes.addEventListener("change", listener);
}

/** Tells whether the page is live, after waiting a few seconds at most if it is connecting. */
export async function isLiveOnceConnected() {
  if (state === "connecting") {
    await new Promise((resolve) => changes.addEventListener("change", resolve, { once: true }));
  }
  return state === "live";
}

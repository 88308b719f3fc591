// How the API's enums, times and tickers are written for people.
import { abs, plain, rescale } from "./numbers.js";

/**
 * Returns an enum's value without its prefix: "buy" for SIDE_BUY.
 * @param {string} value
 * @param {string} prefix
 */
export function words(value, prefix) {
  return value.replace(`${prefix}_`, "").replaceAll("_", " ").toLowerCase();
}

/** @param {string} text */
export function capitalized(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {InstrumentStatus} status */
export function phaseOf({ phase, delisted }) {
  return delisted ? "delisted" : words(phase, "PHASE");
}

/** @param {string} timeNs */
export function dateOf(timeNs) {
  return new Date(Number(BigInt(timeNs) / 1_000_000n));
}

/**
 * Returns HH:MM:SS in the browser's zone.
 * @param {Date} date
 */
export function timeOfDay(date) {
  return date.toTimeString().slice(0, 8);
}

/** @param {string} timeNs */
export function clock(timeNs) {
  return timeOfDay(dateOf(timeNs));
}

/**
 * Returns YYYY-MM-DD HH:MM:SS in the browser's zone.
 * @param {string} timeNs
 */
export function dateAndTime(timeNs) {
  const date = dateOf(timeNs);
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 19).replace("T", " ");
}

/** @param {bigint} amount */
export function tone(amount) {
  if (amount === 0n) return "dim";
  return amount > 0n ? "buy" : "sell";
}

/**
 * Returns the move since the day's first trade.
 * @param {Ticker} ticker
 * @returns {Cell}
 */
export function change({ last, open }) {
  if (!last || !open || open === "0") return ["", "dim"];
  const move = BigInt(last) - BigInt(open);
  const points = rescale({ units: (move * 100_000n) / abs(BigInt(open)), scale: 3 }, 2);
  return [`${points > 0n ? "+" : ""}${plain(points, 2)}%`, tone(points)];
}

/** @param {unknown} error */
export function reason(error) {
  return error instanceof Error ? error.message : String(error);
}

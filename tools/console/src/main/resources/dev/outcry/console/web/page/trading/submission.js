// Requests that run at most once. One whose outcome is not known yet is kept across a reload.
import { asServerError, call, pause, ServerError } from "../data/server.js";

const STORAGE_KEY = "outcry.unanswered";
const TRIES = 3;
const PAUSE_MS = 700;
/** Automatic retries stop after this long, since the market has moved on by then. */
const RETRY_LIMIT_MS = 10_000;
/** The exchange remembers a key for an hour. After that, a retry could run the request again. */
const KEY_LIFE_MS = 50 * 60_000;

/**
 * @typedef {object} Submission
 * @property {OrderRequest} request
 * @property {string} title the request in words
 * @property {Scales} scales for writing its result
 * @property {string} idempotencyKey
 * @property {string} keyId of the API key that sent it
 * @property {number} madeMs
 * @property {boolean} inDoubt whether a try may have run without our hearing of it
 */

/** The id of the API key in use. */
let keyId = "";

/**
 * @param {OrderRequest} request
 * @param {string} title
 * @param {Scales} scales
 * @returns {Submission}
 */
export function newSubmission(request, title, { priceScale, quantityScale }) {
  const idempotencyKey = crypto.getRandomValues(new BigUint64Array(2)).join("-");
  const scales = { priceScale, quantityScale };
  return { request, title, scales, idempotencyKey, keyId, madeMs: Date.now(), inDoubt: false };
}

/**
 * Says why a repeat could run the request a second time. Empty if it could not.
 * @param {Submission} submission
 */
export function whyNotAgain(submission) {
  // The exchange keeps each API key's idempotency keys apart.
  if (submission.keyId !== keyId) return "another key sent it, so it cannot be sent again safely";
  return Date.now() - submission.madeMs > KEY_LIFE_MS ? "it is too old to send again safely" : "";
}

/**
 * Returns the request's one result, or throws and leaves `inDoubt` to say what is known.
 * @param {Submission} submission
 */
export async function send(submission) {
  const { request, idempotencyKey } = submission;
  const headers = { "Content-Type": "application/json" };
  const body = JSON.stringify({ request, idempotencyKey });
  const startMs = Date.now();
  for (let tries = 1; ; tries++) {
    if (whyNotAgain(submission)) throw new ServerError(0, whyNotAgain(submission));
    try {
      const result = await call("submit", {}, { method: "POST", headers, body });
      submission.inDoubt = false;
      return result;
    } catch (error) {
      const { status } = asServerError(error);
      const unanswered = status === 0 || status >= 500;
      submission.inDoubt ||= unanswered;
      if (!unanswered) throw error;
      if (tries < TRIES) await pause(PAUSE_MS);
      if (tries === TRIES || Date.now() - startMs > RETRY_LIMIT_MS) {
        // The server's own words are for programs, and tell them to repeat the idempotency key.
        throw status ? new ServerError(status, "no answer from the exchange") : error;
      }
    }
  }
}

/** @param {Submission[]} unanswered all that are on their way or in doubt */
export function save(unanswered) {
  sessionStorage.setItem(STORAGE_KEY, JSON.stringify(unanswered));
}

/**
 * Starts sending as this caller. Returns what the tab left unanswered before it was reloaded,
 * except for what belongs to someone else.
 * @param {Caller} caller
 * @returns {Submission[]}
 */
export function restore(caller) {
  keyId = caller.keyId;
  /** @type {Submission[]} */
  const saved = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "[]");
  return saved
    .filter((each) => each.keyId === keyId || caller.accounts.includes(each.request.account))
    .map((each) => ({ ...each, inDoubt: true }));
}

/** Returns an order id that grows with time, and that another tab is unlikely to pick. */
export function newOrderId() {
  return String(BigInt(Date.now()) * 1000n + BigInt(Math.floor(Math.random() * 1000)));
}

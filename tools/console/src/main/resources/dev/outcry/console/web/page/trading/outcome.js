// What came of each request, under the ticket. Each entry names its time, its order and its account.
// A result stays until the next request. An unknown outcome stays until it is answered or dismissed.
/** @import { Submission } from "./submission.js" */
import { reason, timeOfDay } from "../data/words.js";
import { button, byId, element, show, sync } from "../dom.js";
import { isLiveOnceConnected } from "../panels/connection.js";
import { describeResult } from "./sentences.js";
import { newSubmission, restore, save, send, whyNotAgain } from "./submission.js";

/**
 * @typedef {object} Entry
 * @property {number} id
 * @property {string} heading
 * @property {Cell} text
 * @property {Submission} [submission] until its outcome is known
 * @property {boolean} [sending]
 */

/** @type {Entry[]} oldest first */
let entries = [];
let lastId = 0;
let restored = false;
let onChange = () => {};

/** @param {() => void} listener hears that a request has started or ended */
export function onOutcome(listener) {
  onChange = listener;
}

/** Tells whether a new order or a change is on its way or in doubt. Cancels do not count. */
export function hasUnansweredOrder() {
  return entries.some(({ submission }) => submission && addsRisk(submission.request));
}

/** @param {OrderRequest} request */
function addsRisk(request) {
  return Boolean(request.place ?? request.amend);
}

/** @param {Caller} caller whose doubts from before a reload are to be shown */
export function restoreDoubts(caller) {
  const submissions = restore(caller);
  if (restored) return;
  restored = true;
  for (const submission of submissions) {
    const why = whyNotAgain(submission) || "no answer came before the page was reloaded";
    const entry = newEntry(submission.title, submission.madeMs);
    update(entry, { submission, text: [`Outcome unknown: ${why}`, "alert"] });
  }
  showEntries();
}

/** Takes away the results, and leaves what is on its way or in doubt. */
export function clearResults() {
  entries = entries.filter((entry) => entry.submission);
  showEntries();
}

/**
 * Says that what the user asked for was not sent.
 * @param {string} title
 * @param {string} why
 */
export function showNotSent(title, why) {
  clearResults();
  update(newEntry(title, Date.now()), { text: [`Not sent: ${why}`, "alert"] });
}

/**
 * Sends a request, and shows what comes of it. "refused" means that it has certainly not run.
 * @param {OrderRequest} request
 * @param {string} title the request in words, with its account
 * @param {Scales} scales
 */
export function submit(request, title, scales) {
  clearResults();
  const submission = newSubmission(request, title, scales);
  return deliver(newEntry(title, submission.madeMs), submission);
}

/**
 * @param {Entry} entry
 * @param {Submission} submission
 * @returns {Promise<"done" | "refused" | "unknown">}
 */
async function deliver(entry, submission) {
  const { request, scales } = submission;
  update(entry, { submission, sending: true, text: ["Sending…", "dim"] });
  try {
    // Just after a change of instrument or account, the order waits for the new stream, which will
    // report its fills.
    if (addsRisk(request) && !submission.inDoubt && !(await isLiveOnceConnected())) {
      throw new Error("the page is not live");
    }
    const result = await send(submission);
    const { rejection } = result;
    if (rejection) settle(entry, [`Rejected: ${rejection}`, "alert"]);
    else settle(entry, [describeResult(request, result, scales), ""]);
    return rejection ? "refused" : "done";
  } catch (error) {
    if (!submission.inDoubt) {
      settle(entry, [`Not sent: ${reason(error)}`, "alert"]);
      return "refused";
    }
    update(entry, { sending: false, text: [`Outcome unknown: ${reason(error)}`, "alert"] });
    return "unknown";
  }
}

/**
 * @param {string} title
 * @param {number} timeMs
 */
function newEntry(title, timeMs) {
  const entry = { id: ++lastId, heading: `${timeOfDay(new Date(timeMs))} ${title}`, text: "" };
  entries.push(entry);
  return entry;
}

/**
 * @param {Entry} entry
 * @param {Cell} text
 */
function settle(entry, text) {
  update(entry, { submission: undefined, sending: false, text });
}

/**
 * @param {Entry} entry
 * @param {Partial<Entry>} change
 */
function update(entry, change) {
  Object.assign(entry, change);
  showEntries();
  onChange();
}

function showEntries() {
  // The saved requests are read once the caller is known, and must not be overwritten before that.
  if (restored) save(entries.flatMap(({ submission }) => submission ?? []));
  const doubts = entries.filter((entry) => entry.submission?.inDoubt);
  const results = entries.filter((entry) => !doubts.includes(entry)).toReversed();
  /** @param {Entry} entry */
  const keyOf = (entry) => String(entry.id);
  sync(byId("results"), results, keyOf, newLines, showLines);
  sync(byId("doubt"), doubts, keyOf, newDoubt, (box, entry) => {
    showLines(box, entry);
    for (const control of box.querySelectorAll("button")) {
      control.id = entry === doubts[0] ? control.name : "";
      control.disabled = Boolean(entry.sending);
    }
  });
  byId("doubt").hidden = !doubts.length;
}

function newLines() {
  return element("div", element("p"), element("p"));
}

/**
 * @param {HTMLElement} box
 * @param {Entry} entry
 */
function showLines(box, { heading, text }) {
  show(box.children[0], [heading, "request"]);
  show(box.children[1], text);
}

/** @param {Entry} entry */
function newDoubt(entry) {
  const box = newLines();
  const retry = button("Send again safely", () => {
    clearResults();
    if (entry.submission) deliver(entry, entry.submission);
  });
  const dismiss = button("Dismiss", () =>
    settle(entry, ["It may have run. Check your orders and position.", "alert"]),
  );
  box.append(Object.assign(retry, { name: "retry" }), Object.assign(dismiss, { name: "give-up" }));
  return box;
}

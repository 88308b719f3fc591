// The list of instruments. The address's fragment names the chosen one.
import { plain } from "../data/numbers.js";
import { call } from "../data/server.js";
import { change, phaseOf, reason } from "../data/words.js";
import { byId, element, show, sync } from "../dom.js";
import { clearTicket } from "../trading/ticket.js";

const find = byId("find", HTMLInputElement);
/** @type {Summary[]} the best match first */
let listed = [];
/** The search text whose results the list shows. */
let listedFor = "";
let funded = false;
let chosen = symbolInAddress();
/** Counts the choices, so that a search which is answered late cannot undo a later one. */
let choices = 0;
let onChosen = () => {};

/** @param {Summary} summary */
const symbolOf = (summary) => summary.status.instrument.symbol;

/** Empty if nothing is listed, and while the answer to a search is awaited. */
export function chosenSymbol() {
  return chosen;
}

/** @param {() => void} listener hears at once, before the next key, that the choice has changed */
export function onChoice(listener) {
  onChosen = listener;
}

/** Tells whether any instrument needs money, whether or not the list shows it. */
export function anyFunded() {
  return funded;
}

/** @param {string} symbol */
export function listedSummary(symbol) {
  return listed.find((summary) => symbolOf(summary) === symbol);
}

function symbolInAddress() {
  return new URLSearchParams(location.hash.slice(1)).get("symbol") ?? "";
}

/** @param {string} symbol */
function linkTo(symbol) {
  return `#${new URLSearchParams({ symbol })}`;
}

/** @param {string} symbol */
function choose(symbol) {
  choices++;
  if (symbol && symbol !== symbolInAddress()) location.hash = linkTo(symbol);
  if (symbol === chosen) return;
  chosen = symbol;
  onChosen();
}

/** @param {number} step how far down the list to move */
export function chooseNeighbour(step) {
  const index = listed.findIndex((summary) => symbolOf(summary) === chosen);
  const next = listed.at(index < 0 ? Math.min(step, 0) : (index + step) % listed.length);
  if (next) choose(symbolOf(next));
}

export async function loadInstruments() {
  const wanted = find.value.trim();
  const { instruments, found, anyFunded } = await call("instruments", { find: wanted });
  if (wanted !== find.value.trim()) return;
  [listed, listedFor, funded] = [instruments, wanted, anyFunded];
  const more = found - listed.length;
  const none = wanted ? `Nothing matches ${wanted}` : "Nothing is listed yet. Try: outcry list XYZ";
  show(byId("instruments-note"), found ? (more ? `${more} more: narrow the search` : "") : none);
  byId("instruments").classList.remove("outdated");
  if (!symbolInAddress() && listed[0]) location.replace(linkTo(symbolOf(listed[0])));
  showInstruments();
}

/** @param {unknown} error */
export function showInstrumentsFailure(error) {
  show(byId("instruments-note"), `Not up to date: ${reason(error)}`);
  byId("instruments").classList.add("outdated");
}

/** @param {Summary} [fresh] newer than the list's own */
export function showInstruments(fresh) {
  listed = listed.map((old) => (fresh && symbolOf(old) === symbolOf(fresh) ? fresh : old));
  sync(byId("instruments"), listed, symbolOf, newRow, (row, { status, ticker }) => {
    const isChosen = status.instrument.symbol === chosen;
    if (isChosen && row.ariaCurrent === "false") row.scrollIntoView({ block: "nearest" });
    row.ariaCurrent = String(isChosen);
    show(row.children[1], ticker?.last ? plain(ticker.last, status.instrument.priceScale) : "–");
    const day = ticker ? change(ticker) : "";
    show(row.children[2], phaseOf(status) === "open" ? day : [phaseOf(status), "alert"]);
  });
}

/** @param {Summary} summary */
function newRow(summary) {
  const link = element("a");
  link.href = linkTo(symbolOf(summary));
  link.textContent = symbolOf(summary);
  link.addEventListener("click", ({ ctrlKey, metaKey, shiftKey }) => {
    if (!ctrlKey && !metaKey && !shiftKey) choose(symbolOf(summary));
  });
  return element("tr", element("td", link), element("td"), element("td"));
}

/**
 * Opens the best match. If the results for this text have not come yet, no instrument is chosen until
 * the server has answered, so that an order typed meanwhile cannot go to the one that was on show.
 * @param {string} wanted
 */
async function openBestMatch(wanted) {
  let best = listedFor === wanted ? listed[0] : listedSummary(wanted);
  find.blur();
  if (!best) {
    choose("");
    const choice = choices;
    const answer = await call("instruments", { find: wanted }).catch(showInstrumentsFailure);
    if (choice !== choices) return;
    best = answer?.instruments[0];
  }
  if (best) {
    find.value = "";
    if (!listedSummary(symbolOf(best))) listed = [best, ...listed];
    choose(symbolOf(best));
    search();
  } else {
    choose(symbolInAddress());
    clearTicket();
    find.focus();
  }
}

const search = () => loadInstruments().catch(showInstrumentsFailure);
find.addEventListener("input", search);
find.addEventListener("focus", () => find.select());
find.addEventListener("keydown", ({ key }) => {
  if (key !== "Enter") return;
  if (find.value.trim()) openBestMatch(find.value.trim());
  else find.blur();
});
addEventListener("hashchange", () => choose(symbolInAddress()));

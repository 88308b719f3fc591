// Keeps one stream open for the chosen instrument and account, and hands its frames to the panels.
import { showCandles } from "./charts/candles.js";
import { showDepth } from "./charts/depth.js";
import { Holdings } from "./data/holdings.js";
import { Market } from "./data/market.js";
import { MARK_MS } from "./data/queues.js";
import { asServerError, ifLate, pause, stream } from "./data/server.js";
import { onKey } from "./keyboard.js";
import { showBalances } from "./panels/balances.js";
import { onPricePicked, showBook } from "./panels/book.js";
import { loadCluster, showClusterFailure } from "./panels/cluster.js";
import { connectionState, onConnectionChange, setConnectionState } from "./panels/connection.js";
import { showHeadline } from "./panels/headline.js";
import { invalidateHistory, refreshHistory, showHistory } from "./panels/history.js";
import {
  askForKey,
  chosenAccount,
  identify,
  mayTrade,
  onAccountTyped,
  onIdentityChange,
  whyNoAccount,
} from "./panels/identity.js";
import {
  chosenSymbol,
  listedSummary,
  loadInstruments,
  onChoice,
  showInstruments,
  showInstrumentsFailure,
} from "./panels/instruments.js";
import { showOrders } from "./panels/orders.js";
import { showPositions } from "./panels/positions.js";
import { showTape } from "./panels/tape.js";
import { showChange } from "./trading/change.js";
import { clearResults, onOutcome, restoreDoubts } from "./trading/outcome.js";
import { pickPrice, showTicket } from "./trading/ticket.js";

const POLL_MS = 3000;
const RETRY_MS = { first: 250, longest: 4000 };

let market = new Market();
let holdings = new Holdings("", drawAccount);
let session = new AbortController();
let fading = 0;

function drawForms() {
  const symbol = chosenSymbol();
  // Until the first frame comes, the ticket uses the instrument's terms from the list.
  const summary = market.instrument?.symbol === symbol ? market.summary : listedSummary(symbol);
  showTicket({ symbol, status: summary?.status, market, holdings });
  showChange();
}

function drawHeadline() {
  showHeadline(market.summary, connectionState() === "live");
}

function drawBook() {
  showBook(market, holdings.orders);
}

function drawAccount() {
  showOrders(holdings, chosenSymbol());
  showPositions(holdings, market.summary);
  showBalances(holdings);
  showHistory(holdings);
  drawBook();
  drawForms();
}

function clearMarket() {
  market = new Market();
  drawHeadline();
  showCandles(undefined);
  showTape([]);
  showDepth(market);
  drawBook();
}

function followChosenAccount() {
  if (holdings.account !== chosenAccount()) {
    holdings = new Holdings(chosenAccount(), drawAccount);
    if (!mayTrade()) holdings.refusal = whyNoAccount();
    clearResults();
  }
  drawAccount();
}

/** @param {Frame} frame */
function onFrame(frame) {
  market.apply(frame);
  if (frame.connected) setConnectionState(frame.answering ? "live" : "stalled");
  else setConnectionState("lost", "The gateway is not answering. Prices are out of date.");
  if (frame.summary) {
    drawHeadline();
    showInstruments(frame.summary);
    showCandles(frame.summary);
    showPositions(holdings, frame.summary);
    drawForms();
  }
  if (frame.trades) showTape(market.trades);
  if (frame.bids) showDepth(market);
  if (frame.bids || frame.trades) {
    drawBook();
    clearTimeout(fading);
    fading = setTimeout(drawBook, MARK_MS + 20);
  }
  if (frame.fills) {
    holdings.invalidate(frame.fills);
    invalidateHistory(frame.fills.length > 0);
  }
  if (frame.balances) holdings.balances.replace(frame.balances);
  refreshHistory();
  if (connectionState() !== "live") return;
  if (holdings.refusal) holdings.balances.poll();
  else holdings.refresh();
}

/**
 * Follows the market until the stream breaks. If the gateway refuses the account, the market
 * is followed without it.
 * @param {string} symbol
 * @param {AbortSignal} stop
 * @param {string} refusal why the account is left out
 */
async function follow(symbol, stop, refusal = holdings.refusal) {
  const account = refusal ? "" : holdings.account;
  let first = true;
  try {
    await stream({ symbol, account }, stop, (frame) => {
      if (first) {
        clearMarket();
        // Only now is it certain that the account was refused, and not the symbol.
        holdings.refusal = refusal;
        holdings.invalidate([]);
        invalidateHistory(true);
        drawAccount();
      }
      first = false;
      onFrame(frame);
    });
  } catch (error) {
    const { status, message } = asServerError(error);
    if (stop.aborted || !account || (status !== 400 && status !== 403)) throw error;
    await follow(symbol, stop, message);
  }
}

/** @param {AbortSignal} stop */
async function stayConnected(stop) {
  for (
    let retryMs = RETRY_MS.first;
    !stop.aborted;
    retryMs = Math.min(2 * retryMs, RETRY_MS.longest)
  ) {
    try {
      const caller = await identify(stop);
      restoreDoubts(caller);
      followChosenAccount();
      if (chosenSymbol()) await follow(chosenSymbol(), stop);
      else {
        setConnectionState("idle");
        holdings.refresh();
        holdings.balances.poll();
      }
    } catch (error) {
      if (stop.aborted) return;
      const { status, message } = asServerError(error);
      if (connectionState() === "live") retryMs = RETRY_MS.first;
      if (status === 401) return lock(message);
      const gone = status === 0 || status >= 500;
      const notice = gone ? `Connection lost: ${message}. Prices are out of date.` : message;
      setConnectionState("lost", notice);
    }
    await pause(retryMs);
  }
}

/** @param {string} why */
function lock(why) {
  session.abort();
  setConnectionState(askForKey(why) ? "locked" : "lost");
  drawAccount();
}

/**
 * @param {() => Promise<void>} load
 * @param {(error: unknown) => void} onFailure also hears of an answer that is late
 * @param {AbortSignal} stop
 */
async function poll(load, onFailure, stop) {
  /** @param {unknown} error */
  const fail = (error) => stop.aborted || onFailure(error);
  while (!stop.aborted) {
    await ifLate(load(), fail).catch(fail);
    await pause(POLL_MS);
  }
}

function reconnect() {
  session.abort();
  session = new AbortController();
  if (market.instrument?.symbol !== chosenSymbol()) clearMarket();
  setConnectionState(document.hidden ? "paused" : "connecting");
  showInstruments();
  followChosenAccount();
  // A tab that nobody can see holds no stream and asks nothing.
  if (document.hidden) return;
  stayConnected(session.signal);
  const loadList = () => loadInstruments().then(() => showBalances(holdings));
  poll(loadList, showInstrumentsFailure, session.signal);
  poll(loadCluster, showClusterFailure, session.signal);
}

addEventListener("resize", drawBook);
document.addEventListener("visibilitychange", reconnect);
document.addEventListener("keydown", onKey);
onChoice(reconnect);
onIdentityChange(reconnect);
onAccountTyped(drawForms);
onOutcome(() => {
  drawForms();
  // A rejected request has a place in the history, and no report on the stream.
  invalidateHistory(false);
});
onConnectionChange(drawForms);
onConnectionChange(drawHeadline);
onPricePicked(pickPrice);
reconnect();

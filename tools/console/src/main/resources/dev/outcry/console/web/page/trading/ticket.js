// The order ticket. What it sends is read from its fields at that moment, as its button's text is.
/** @import { Holdings } from "../data/holdings.js" */
/** @import { Market } from "../data/market.js" */
/** @import { Draft, FieldName } from "./form.js" */
import { amount, plain } from "../data/numbers.js";
import { capitalized, reason } from "../data/words.js";
import { byId, show } from "../dom.js";
import { mayTrade, typedAccount, whyNoAccount } from "../panels/identity.js";
import { OrderForm, whyNoOrders } from "./form.js";
import { showNotSent, submit } from "./outcome.js";
import { describeOrder } from "./sentences.js";
import { newOrderId } from "./submission.js";

const buy = byId("side-buy", HTMLInputElement);
const kind = byId("kind", HTMLSelectElement);
const form = new OrderForm("ticket", "", {
  instrument: () => context?.status?.instrument,
  draft,
  refuse: showNotSent,
  start: startingPrice,
});
const price = form.field("price");

/**
 * @typedef {object} Context
 * @property {string} symbol empty while none is chosen
 * @property {InstrumentStatus | undefined} status
 * @property {Market} market
 * @property {Holdings} holdings
 */
/** @type {Context | undefined} */
let context;

/**
 * Must be called as soon as another instrument is chosen, before the next key is handled: the
 * fields are emptied then, and never when its first frame arrives, in the middle of a number.
 * @param {Context} next
 */
export function showTicket(next) {
  if (context?.symbol && context.symbol !== next.symbol) form.fill([]);
  context = next;
  const terms = next.status?.instrument;
  show(byId("tick"), terms ? `tick ${plain(terms.tick, terms.priceScale)}` : "");
  show(byId("lot"), terms ? `lot ${plain(terms.lot, terms.quantityScale)}` : "");
  showFree(next.holdings, terms);
  byId("ticket-fields", HTMLFieldSetElement).disabled = !mayTrade();
  form.refresh();
}

/**
 * Gives what each side can spend. The style sheet shows only the chosen side's.
 * @param {Holdings} holdings
 * @param {Instrument | undefined} terms
 */
function showFree({ account, balances }, terms) {
  byId("free").hidden = !terms?.quote || !mayTrade();
  const current = account === typedAccount() && !balances.warning;
  for (const [side, asset = ""] of Object.entries({ buy: terms?.quote, sell: terms?.base })) {
    const free = current ? balances.free(asset) : undefined;
    show(byId(`free-${side}`), `${free ? amount(free) : "–"} ${asset}`);
  }
}

export function clearTicket() {
  form.fill([]);
  form.refresh();
}

/** @param {"buy" | "sell"} side */
export function startOrder(side) {
  byId(`side-${side}`, HTMLInputElement).checked = true;
  focusQuantity();
}

/** @param {string} text */
export function pickPrice(text) {
  if (!mayTrade()) return;
  price.value = text;
  leaveMarketType();
  focusQuantity();
}

function focusQuantity() {
  form.field("quantity").focus();
  form.selectFocused();
  form.refresh();
}

/** Giving a price turns a market order into a limit order, so that a visible price is never ignored. */
function leaveMarketType() {
  if (price.value.trim() && kind.value === "MARKET") kind.value = "GTC";
}

/** @returns {Draft} */
function draft() {
  const account = typedAccount();
  const { symbol = "", status, holdings } = context ?? {};
  const owner = account ? ` for ${account}` : "";
  const title = `${buy.checked ? "Buy" : "Sell"} ${symbol}${owner}`;
  if (!account || !mayTrade()) return { title, obstacle: whyNoAccount() };
  if (!status)
    return { title, obstacle: symbol ? `${symbol} has not loaded.` : "Choose a market." };
  const followed = holdings?.account === account ? holdings : undefined;
  const obstacle =
    followed?.refusal || (followed?.suspended ? `${account} is suspended.` : whyNoOrders(status));
  const { instrument } = status;
  try {
    const order = readOrder(instrument);
    const whole = capitalized(describeOrder(order, instrument)) + owner;
    return { title: whole, obstacle, send: () => place(order, account, whole, instrument) };
  } catch (error) {
    return { title, obstacle, mistake: reason(error) };
  }
}

/**
 * @param {Instrument} instrument
 * @returns {OrderTerms}
 */
function readOrder(instrument) {
  const atMarket = kind.value === "MARKET";
  const postOnly = kind.value === "POST";
  return {
    side: buy.checked ? "SIDE_BUY" : "SIDE_SELL",
    quantity: form.read("quantity", instrument),
    price: atMarket ? undefined : form.read("price", instrument),
    timeInForce: `TIME_IN_FORCE_${atMarket || postOnly ? "GTC" : kind.value}`,
    postOnly,
    stopPrice: form.readOptional("stop", instrument),
    display: form.readOptional("display", instrument),
  };
}

/**
 * @param {OrderTerms} order
 * @param {string} account
 * @param {string} title
 * @param {Instrument} instrument
 */
async function place(order, account, title, instrument) {
  const { symbol } = instrument;
  const type = order.price === undefined ? "ORDER_TYPE_MARKET" : "ORDER_TYPE_LIMIT";
  // A stop or a display must not carry into the next order. The quantity and price go with them,
  // or a second Enter would send the stop as an order that trades at once.
  const typed = form.texts();
  const emptied = order.stopPrice !== undefined || order.display !== undefined;
  if (emptied) form.fill([]);
  const request = { symbol, account, place: { ...order, type, orderId: newOrderId() } };
  const outcome = await submit(request, title, instrument);
  // A refused order comes back to be corrected, unless the next one has been started.
  if (emptied && outcome === "refused" && context?.symbol === symbol && !form.texts().join("")) {
    form.fill(typed);
    leaveMarketType();
    form.refresh();
  }
}

/**
 * Returns a price near the market at which the order would not trade or trigger at once.
 * @param {FieldName} name
 */
function startingPrice(name) {
  const { bids = [], asks = [], summary } = context?.market ?? {};
  if (!summary) return undefined;
  const { tick, referencePrice } = summary.status.instrument;
  const last = summary.ticker?.last ?? referencePrice;
  const towardsTrading = BigInt(tick) * (buy.checked ? 1n : -1n);
  if (name === "stop") return last === undefined ? undefined : BigInt(last) + towardsTrading;
  const [[own], [other]] = buy.checked ? [bids, asks] : [asks, bids];
  if (own) return BigInt(own.price);
  if (other) return BigInt(other.price) - towardsTrading;
  return last === undefined ? undefined : BigInt(last);
}

for (const type of ["input", "change"]) {
  price.addEventListener(type, leaveMarketType);
  kind.addEventListener(type, () => {
    if (kind.value === "MARKET") price.value = "";
  });
}

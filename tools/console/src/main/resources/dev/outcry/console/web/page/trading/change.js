// The dialog that changes an open order. It sends an amend, whose quantity is the order's total, so
// a fill that comes while the user types never makes the order larger than the number they gave.
/** @import { Holdings } from "../data/holdings.js" */
/** @import { Draft } from "./form.js" */
import { orderKey } from "../data/holdings.js";
import { grouped, plain } from "../data/numbers.js";
import { reason } from "../data/words.js";
import { byId, show } from "../dom.js";
import { OrderForm, whyNoOrders } from "./form.js";
import { submit } from "./outcome.js";
import { describeOrder } from "./sentences.js";

const dialog = byId("change", HTMLDialogElement);
const form = new OrderForm("change-form", "change-", {
  instrument: () => current().status?.instrument,
  draft,
  refuse: (_title, why) => show(byId("change-obstacle"), why),
});

/** @type {{opened: Order, holdings: Holdings} | undefined} */
let target;

/**
 * @param {Order} order
 * @param {Instrument} instrument
 * @param {Holdings} holdings
 */
export function openChange(order, { priceScale, quantityScale }, holdings) {
  target = { opened: order, holdings };
  const texts = [
    plain(order.quantity, quantityScale),
    order.price ? plain(order.price, priceScale) : "",
    order.stopPrice ? plain(order.stopPrice, priceScale) : "",
    order.display === "0" ? "" : plain(order.display, quantityScale),
  ];
  form.fill(texts);
  // An order keeps its kind: it gains no price, stop or display that it did not have.
  for (const [index, label] of [...dialog.querySelectorAll("label")].entries()) {
    label.hidden = !texts[index];
  }
  form.button.className = order.side === "SIDE_BUY" ? "buy" : "sell";
  dialog.showModal();
  showChange();
}

/** Keeps the dialog up to date while the order fills or ends, or its market halts. */
export function showChange() {
  if (!dialog.open) return;
  const { order, status } = current();
  const now =
    order && status
      ? `Now ${describeOrder(order, status.instrument)} for ${order.account}, of which ${grouped(order.filled, status.instrument.quantityScale)} filled.`
      : "";
  show(byId("change-order"), now);
  form.refresh();
}

/** Returns the order as it stands now, unless it has ended. */
function current() {
  if (!target) return {};
  const { opened, holdings } = target;
  return {
    order: holdings.orders.find((order) => orderKey(order) === orderKey(opened)),
    status: holdings.market(opened.symbol)?.status,
  };
}

/** @returns {Draft} */
function draft() {
  const title = "Change";
  const { order, status } = current();
  if (!order || !status) return { title, obstacle: "The order is no longer open." };
  if (target?.opened.stopPrice && !order.stopPrice) {
    return { title, obstacle: "The stop has triggered. Close this, and start again." };
  }
  const obstacle = whyNoOrders(status);
  const { instrument } = status;
  try {
    const change = readChange(order, instrument);
    const { symbol, account, orderId } = order;
    const whole = `Change to ${describeOrder({ ...order, ...change }, instrument)} for ${account}`;
    const send = () => {
      dialog.close();
      submit({ symbol, account, amend: { orderId, ...change } }, whole, instrument);
    };
    return { title: whole, obstacle, send };
  } catch (error) {
    return { title, obstacle, mistake: reason(error) };
  }
}

/**
 * @param {Order} order
 * @param {Instrument} instrument
 */
function readChange(order, instrument) {
  const quantity = form.read("quantity", instrument);
  if (BigInt(quantity) <= BigInt(order.filled)) {
    const filled = grouped(order.filled, instrument.quantityScale);
    throw new RangeError(`The total must be more than the ${filled} already filled`);
  }
  return {
    quantity,
    price: order.price && form.read("price", instrument),
    stopPrice: order.stopPrice && form.read("stop", instrument),
    display: order.display === "0" ? undefined : form.read("display", instrument),
  };
}

byId("change-close").addEventListener("click", () => dialog.close());

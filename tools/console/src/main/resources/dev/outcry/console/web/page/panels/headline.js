// The bar across the top: the instrument, its phase and its day.
import { decimal, grouped, plain, rescale, rounded } from "../data/numbers.js";
import { change, phaseOf } from "../data/words.js";
import { byId, element, show, sync } from "../dom.js";

/**
 * @param {Summary | undefined} summary
 * @param {boolean} live
 */
export function showHeadline(summary, live) {
  const instrument = summary?.status.instrument;
  const last = summary?.ticker?.last;
  const price = instrument && last ? plain(last, instrument.priceScale) : "";
  const phase = summary ? phaseOf(summary.status) : "";
  show(byId("symbol"), instrument?.symbol ?? "");
  show(byId("phase"), [phase, `badge ${phase === "open" ? "buy" : "alert"}`]);
  show(byId("last"), price);
  // A tab's title cannot be dimmed, so it shows a price only while the price is current.
  const title = instrument ? `${instrument.symbol} ${live ? price : ""} · Outcry` : "Outcry";
  if (document.title !== title) document.title = title;
  sync(
    byId("figures"),
    summary ? figures(summary) : [],
    ([name]) => name,
    () => element("div", element("dt"), element("dd")),
    (figure, [name, value]) => {
      show(figure.firstElementChild, name);
      show(figure.lastElementChild, value);
    },
  );
}

/**
 * @param {Summary} summary
 * @returns {[string, Cell][]}
 */
function figures({ status: { instrument, indicative }, ticker }) {
  const { priceScale, quantityScale } = instrument;
  /** @type {[string, Cell][]} */
  const all = [];
  if (indicative) {
    const text = `${grouped(indicative.volume, quantityScale)} at ${plain(indicative.price, priceScale)}`;
    all.push(["Indicative", [text, "alert"]]);
  }
  if (ticker?.high && ticker.low) {
    all.push(
      ["Change", change(ticker)],
      ["High", plain(ticker.high, priceScale)],
      ["Low", plain(ticker.low, priceScale)],
      ["Volume", rounded(decimal(ticker.volume), quantityScale)],
      ["VWAP", plain(rescale(decimal(ticker.vwap), priceScale + 1), priceScale + 1)],
      ["Trades", grouped(ticker.trades, 0)],
    );
  }
  return all;
}

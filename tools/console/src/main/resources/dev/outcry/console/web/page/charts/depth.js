// Cumulative size against price.
/** @import { Market } from "../data/market.js" */
import { grouped, largest, plain, smallest } from "../data/numbers.js";
import { byId, show } from "../dom.js";
import { axis, colour, marks, Surface } from "./surface.js";

const TOP_PX = 24;
const FOOT_PX = 20;
const surface = new Surface("depth", draw);
/** @type {Market | undefined} */
let shown;

/** @typedef {{price: bigint, total: bigint}} Step */

/** @param {Market} market */
export function showDepth(market) {
  shown = market;
  draw();
}

/** @param {Level[]} levels best first */
function accumulate(levels) {
  let total = 0n;
  return levels.map((level) => {
    total += BigInt(level.quantity);
    return { price: BigInt(level.price), total };
  });
}

/**
 * Returns the price range to draw. It is centred on the mid and ignores the farthest levels. If the
 * server cut a side short, the range ends at that side's last level.
 * @param {Step[]} bids
 * @param {Step[]} asks
 * @param {bigint} tick
 * @param {Market} market
 */
function span(bids, asks, tick, { moreBids, moreAsks }) {
  const sides = [bids, asks].filter((side) => side.length);
  const best = sides.flatMap((side) => side.slice(0, 1).map((step) => step.price));
  const reaches = sides.map((side) => {
    const prices = side.slice(0, Math.ceil(side.length * 0.9)).map((step) => step.price);
    return largest(prices) - smallest(prices);
  });
  const reach = largest(reaches) + 2n * tick;
  const [low, high] = [smallest(best) - reach, largest(best) + reach];
  // In a crossed auction, one side's last level can lie short of the other side's best.
  const [lastBid, lastAsk] = [bids.at(-1)?.price ?? low, asks.at(-1)?.price ?? high];
  return {
    low: moreBids ? largest([low, smallest([lastBid, ...best])]) : low,
    high: moreAsks ? smallest([high, largest([lastAsk, ...best])]) : high,
  };
}

function draw() {
  surface.clear();
  show(byId("depth-range"), "");
  if (!shown?.instrument) return;
  const { priceScale, quantityScale, tick, lot } = shown.instrument;
  const [allBids, allAsks] = [accumulate(shown.bids), accumulate(shown.asks)];
  if (!allBids.length && !allAsks.length) return surface.note("No orders");
  const { low, high } = span(allBids, allAsks, BigInt(tick), shown);
  const range = `${plain(low, priceScale)} to ${plain(high, priceScale)}`;
  show(byId("depth-range"), shown.moreBids || shown.moreAsks ? `Only ${range}` : "");
  const bids = allBids.filter((step) => step.price >= low);
  const asks = allAsks.filter((step) => step.price <= high);
  const most = largest([...bids, ...asks].map((step) => step.total));
  const right = surface.width - surface.labelWidth(grouped(most, quantityScale));
  const foot = surface.height - FOOT_PX;
  const x = axis(low, high, 0, right);
  const y = axis(0n, most, foot, TOP_PX);
  for (const size of marks(0n, most, BigInt(lot), foot / 36)) {
    surface.box("line", 0, y(size), right, 1, 0.6);
    surface.text(grouped(size, quantityScale), surface.width - 6, y(size), "right");
  }
  const labelPx = surface.labelWidth(plain(high, priceScale));
  for (const price of marks(low, high, BigInt(tick), right / labelPx)) {
    if (x(price) > labelPx / 2)
      surface.text(plain(price, priceScale), x(price), foot + 11, "center");
  }
  // What lies beyond the last level that was sent is unknown, and is not drawn as flat.
  const lastBid = shown.moreBids ? allBids.at(-1)?.price : undefined;
  const lastAsk = shown.moreAsks ? allAsks.at(-1)?.price : undefined;
  drawSide(
    "buy",
    bids.map((step) => [x(step.price), y(step.total)]),
    Math.max(0, x(lastBid ?? low)),
    foot,
  );
  drawSide(
    "sell",
    asks.map((step) => [x(step.price), y(step.total)]),
    Math.min(right, x(lastAsk ?? high)),
    foot,
  );

  const { pointerX } = surface;
  if (pointerX === undefined) return;
  const bid = bids.findLast((step) => x(step.price) >= pointerX);
  const step = bid ?? asks.findLast((ask) => x(ask.price) <= pointerX);
  if (!step) return;
  const reach = `${bid ? "bid down" : "offered up"} to ${plain(step.price, priceScale)}`;
  surface.box("dim", x(step.price), TOP_PX, 1, foot - TOP_PX);
  surface.text(`${grouped(step.total, quantityScale)} ${reach}`, 10, 12, "left", "text");
}

/**
 * @param {string} tone
 * @param {[number, number][]} points best first
 * @param {number} edgeX
 * @param {number} foot
 */
function drawSide(tone, points, edgeX, foot) {
  const { pen } = surface;
  let lastY = foot;
  pen.beginPath();
  for (const [x, y] of points) {
    pen.lineTo(x, lastY);
    pen.lineTo(x, y);
    lastY = y;
  }
  pen.lineTo(edgeX, lastY);
  pen.strokeStyle = pen.fillStyle = colour(tone);
  pen.stroke();
  pen.lineTo(edgeX, foot);
  pen.globalAlpha = 0.15;
  pen.fill();
  pen.globalAlpha = 1;
}

// Candles and their volume. Periods without a trade take no room.
/** @import { Bar } from "../data/candles.js" */
import { CandleSeries, DAY_MINUTES, PERIODS, RecentCandles } from "../data/candles.js";
import { grouped, largest, plain, smallest } from "../data/numbers.js";
import { dateAndTime } from "../data/words.js";
import { byId, element, show } from "../dom.js";
import { onPan } from "./pan.js";
import { axis, marks, Surface } from "./surface.js";

const TOP_PX = 42;
const FOOT_PX = 20;
const VOLUME_PX = 44;
const SLOT_PX = { least: 7, most: 22 };
const surface = new Surface("candles", draw);

/** @type {RecentCandles | undefined} */
let recent;
/** @type {CandleSeries | undefined} */
let series;
let periodName = "1m";
/** @type {number | undefined} the start of the last bar in view, unless the view follows the latest */
let lastShownMs;
/** How the bars were last drawn. `end` is the index after the last one in view. */
let view = { all: /** @type {Bar[]} */ ([]), end: 0, slots: 1, slotPx: SLOT_PX.most };

/** @param {Summary | undefined} summary */
export function showCandles(summary) {
  if (!summary || !recent) {
    recent = summary && new RecentCandles(summary.status.instrument, draw);
    startSeries();
  }
  recent?.update(summary?.candle);
  draw();
}

function startSeries() {
  const period = PERIODS[periodName];
  /** @type {CandleSeries | undefined} */
  const started =
    recent && period && new CandleSeries(recent, period, () => series === started, draw);
  series = started;
  lastShownMs = undefined;
}

/** @param {number} bars to move the view by, negative for back in time */
function pan(bars) {
  const { all, end, slots } = view;
  const newEnd = Math.max(slots, end + bars);
  lastShownMs = newEnd < all.length ? all[newEnd - 1]?.startMs : undefined;
  draw();
}

function draw() {
  surface.clear();
  const all = series?.bars() ?? [];
  const latest = all.at(-1);
  const label = plain(latest?.high ?? 0n, recent?.instrument.priceScale ?? 0);
  const right = surface.width - surface.labelWidth(label);
  const roomPx = Math.floor(right / (all.length + 1));
  const slotPx = Math.min(SLOT_PX.most, Math.max(SLOT_PX.least, roomPx));
  const slots = Math.max(1, Math.floor(right / slotPx) - 1);
  const end = all.findLastIndex((bar) => bar.startMs <= (lastShownMs ?? Infinity)) + 1;
  view = { all, end, slots, slotPx };
  // One more screenful is kept ready to the left.
  series?.reach(all[end - 2 * slots]?.startMs ?? 0);
  showControls();
  if (!recent) return;
  if (latest) drawBars(recent.instrument, latest, right);
  else surface.note("No trades yet");
}

function showControls() {
  const { all, end, slots } = view;
  const atStart = end <= slots;
  byId("candles-back").ariaDisabled = String(atStart);
  for (const id of ["candles-forward", "candles-now"]) {
    byId(id).ariaDisabled = String(end === all.length);
  }
  const start = series?.hasOlder ? "Loading…" : series?.beginning || "No earlier trades";
  const note = series?.warning || (atStart && all.length ? start : "");
  show(byId("candles-note"), [note, series?.warning ? "alert" : "dim"]);
}

/**
 * Returns a bar's date and its time of day. A day or more has only a date, which is in UTC.
 * @param {Bar} bar
 */
function startOf({ startMs }) {
  return PERIODS[periodName]?.minutes === DAY_MINUTES
    ? [new Date(startMs).toISOString().slice(0, 10)]
    : dateAndTime(`${startMs}000000`).slice(0, 16).split(" ");
}

/**
 * @param {Instrument} instrument
 * @param {Bar} latest
 * @param {number} right where the bars end and the prices begin
 */
function drawBars({ priceScale, quantityScale, tick }, latest, right) {
  const { all, end, slots, slotPx } = view;
  const bars = all.slice(Math.max(0, end - slots), end);
  const low = smallest(bars.map((bar) => bar.low)) - BigInt(tick);
  const high = largest(bars.map((bar) => bar.high)) + BigInt(tick);
  const foot = surface.height - FOOT_PX;
  const y = axis(low, high, foot - VOLUME_PX - 8, TOP_PX);
  const volumeY = axis(0n, largest([1n, ...bars.map((bar) => bar.volume)]), foot, foot - VOLUME_PX);
  for (const price of marks(low, high, BigInt(tick), foot / 28)) {
    surface.box("line", 0, y(price), right, 1, 0.6);
    surface.text(plain(price, priceScale), right + 7, y(price));
  }

  let pointed = bars.at(-1) ?? latest;
  const halfPx = Math.floor(slotPx * 0.33);
  for (const [age, bar] of bars.toReversed().entries()) {
    const x = Math.round(right - (age + 1) * slotPx);
    const tone = bar.close >= bar.open ? "buy" : "sell";
    if (Math.abs(x - (surface.pointerX ?? -slotPx)) <= slotPx / 2) {
      pointed = bar;
      surface.box("line", x - slotPx / 2, TOP_PX, slotPx, foot - TOP_PX, 0.6);
    }
    const [openY, closeY] = [y(bar.open), y(bar.close)];
    surface.box(tone, x, y(bar.high), 1, y(bar.low) - y(bar.high));
    surface.box(
      tone,
      x - halfPx,
      Math.min(openY, closeY),
      2 * halfPx + 1,
      Math.abs(openY - closeY),
    );
    surface.box(
      tone,
      x - halfPx,
      volumeY(bar.volume),
      2 * halfPx + 1,
      foot - volumeY(bar.volume),
      0.3,
    );
  }
  drawTimes(bars, right, foot + 11);

  if (low <= latest.close && latest.close <= high) {
    const tone = latest.close >= latest.open ? "buy" : "sell";
    surface.box(tone, 0, y(latest.close), right, 1, 0.35);
    surface.box(tone, right + 2, y(latest.close) - 8, surface.width - right - 4, 16);
    surface.text(plain(latest.close, priceScale), right + 7, y(latest.close), "left", "ground");
  }
  drawLegend(pointed, { priceScale, quantityScale });
}

/**
 * Labels some of the bars with their time, or with their date where that has changed.
 * @param {Bar[]} bars
 * @param {number} right
 * @param {number} y
 */
function drawTimes(bars, right, y) {
  const { all, end, slotPx } = view;
  let lastDate = "";
  for (const [index, bar] of bars.entries()) {
    const age = bars.length - 1 - index;
    const x = Math.round(right - (age + 1) * slotPx);
    // Counted from the latest bar, so that a label moves with its bar when the chart is dragged.
    if ((all.length - end + age) % Math.ceil(76 / slotPx) !== 0) continue;
    const [date = "", time] = startOf(bar);
    const label = time && (!lastDate || date === lastDate) ? time : date;
    if (x > surface.labelWidth(label) / 2 - 5) surface.text(label, x, y, "center");
    lastDate = date;
  }
}

/**
 * @param {Bar} bar
 * @param {Scales} scales
 */
function drawLegend(bar, { priceScale, quantityScale }) {
  const [o, h, l, c] = [bar.open, bar.high, bar.low, bar.close].map((p) => plain(p, priceScale));
  const [date, time = "UTC"] = startOf(bar);
  const prices = `O ${o} H ${h} L ${l} C ${c}`;
  const volume = `Volume ${grouped(bar.volume, quantityScale)}`;
  surface.text(prices, 10, 13, "left", "text");
  surface.text(`${date} ${time}  ${volume}`, 10, 27);
  byId("candles").ariaLabel = `${periodName} candles. ${date} ${time}: ${prices} ${volume}`;
}

for (const name of Object.keys(PERIODS)) {
  const button = element("button");
  button.textContent = name;
  button.ariaPressed = String(name === periodName);
  button.addEventListener("click", () => {
    periodName = name;
    for (const other of byId("periods").children) other.ariaPressed = String(other === button);
    startSeries();
    draw();
  });
  byId("periods").append(button);
}

onPan(byId("candles"), () => view, pan);
byId("candles-back").addEventListener("click", () => pan(-view.slots));
byId("candles-forward").addEventListener("click", () => pan(view.slots));
byId("candles-now").addEventListener("click", () => pan(Infinity));

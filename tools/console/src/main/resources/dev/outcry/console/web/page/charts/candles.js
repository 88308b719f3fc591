// Candles and their volume. Periods without a trade take no room.
import { decimal, grouped, largest, plain, rescale, smallest } from "../data/numbers.js";
import { call } from "../data/server.js";
import { clock, dateOf } from "../data/words.js";
import { byId, element } from "../dom.js";
import { axis, marks, Surface } from "./surface.js";

const PERIODS = { "1m": 1, "5m": 5, "15m": 15, "1h": 60 };
const TOP_PX = 42;
const FOOT_PX = 20;
const VOLUME_PX = 44;
const SLOT_PX = { least: 7, most: 22 };
const surface = new Surface("candles", draw);

/** @type {Instrument | undefined} */
let instrument;
/** @type {Candle[]} oldest first */
let candles = [];
let minutes = 1;
/** The start of the running one-minute candle. */
let runningNs = "";
/** @type {Candle | undefined} */
let running;

/** @param {Summary | undefined} summary */
export function showCandles(summary) {
  instrument = summary?.status.instrument;
  running = summary?.candle;
  if (!summary) [candles, runningNs] = [[], ""];
  if (running && running.startNs !== runningNs) {
    runningNs = running.startNs;
    load();
  }
  draw();
}

/** Fetches the one-minute candles once a minute. In between, the stream updates the last one. */
async function load() {
  const [symbol, startNs] = [instrument?.symbol ?? "", runningNs];
  try {
    const answer = await call("candles", { symbol });
    if (symbol === instrument?.symbol && startNs === runningNs) candles = answer.candles;
    draw();
  } catch {
    runningNs = "";
  }
}

/** Merges the one-minute candles, the running one included, into candles of the chosen period. */
function periods() {
  const periodNs = BigInt(minutes) * 60_000_000_000n;
  const finished = candles.filter(
    (candle) => BigInt(candle.startNs) < BigInt(running?.startNs ?? 0),
  );
  /** @type {{startNs: bigint, open: bigint, high: bigint, low: bigint, close: bigint, volume: bigint}[]} */
  const bars = [];
  for (const candle of running ? [...finished, running] : []) {
    const startNs = (BigInt(candle.startNs) / periodNs) * periodNs;
    const earlier = bars.at(-1)?.startNs === startNs ? bars.pop() : undefined;
    const prices = [
      BigInt(candle.high),
      BigInt(candle.low),
      ...(earlier ? [earlier.high, earlier.low] : []),
    ];
    bars.push({
      startNs,
      open: earlier?.open ?? BigInt(candle.open),
      high: largest(prices),
      low: smallest(prices),
      close: BigInt(candle.close),
      volume:
        (earlier?.volume ?? 0n) + rescale(decimal(candle.volume), instrument?.quantityScale ?? 0),
    });
  }
  return bars;
}

function draw() {
  surface.clear();
  if (!instrument) return;
  const { priceScale, quantityScale, tick } = instrument;
  const all = periods();
  const latest = all.at(-1);
  if (!latest) return surface.note("No trades yet");
  const right = surface.width - surface.labelWidth(plain(latest.high, priceScale));
  const slotPx = Math.min(
    SLOT_PX.most,
    Math.max(SLOT_PX.least, Math.floor(right / (all.length + 1))),
  );
  const bars = all.slice(-Math.max(1, Math.floor(right / slotPx) - 1));
  const low = smallest(bars.map((bar) => bar.low)) - BigInt(tick);
  const high = largest(bars.map((bar) => bar.high)) + BigInt(tick);
  const foot = surface.height - FOOT_PX;
  const y = axis(low, high, foot - VOLUME_PX - 8, TOP_PX);
  const volumeY = axis(0n, largest([1n, ...bars.map((bar) => bar.volume)]), foot, foot - VOLUME_PX);
  for (const price of marks(low, high, BigInt(tick), foot / 28)) {
    surface.box("line", 0, y(price), right, 1, 0.6);
    surface.text(plain(price, priceScale), right + 7, y(price));
  }

  let pointed = latest;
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
    if (age % Math.ceil(56 / slotPx) === 0 && x > 18) {
      surface.text(clock(String(bar.startNs)).slice(0, 5), x, foot + 11, "center");
    }
  }

  const tone = latest.close >= latest.open ? "buy" : "sell";
  surface.box(tone, 0, y(latest.close), right, 1, 0.35);
  surface.box(tone, right + 2, y(latest.close) - 8, surface.width - right - 4, 16);
  surface.text(plain(latest.close, priceScale), right + 7, y(latest.close), "left", "ground");
  const [o, h, l, c] = [pointed.open, pointed.high, pointed.low, pointed.close].map((p) =>
    plain(p, priceScale),
  );
  const when = dateOf(String(pointed.startNs)).toLocaleString([], {
    dateStyle: "medium",
    timeStyle: "short",
    hourCycle: "h23",
  });
  surface.text(`O ${o} H ${h} L ${l} C ${c}`, 10, 13, "left", "text");
  surface.text(`${when}  Volume ${grouped(pointed.volume, quantityScale)}`, 10, 27);
}

for (const [name, length] of Object.entries(PERIODS)) {
  const button = element("button");
  button.textContent = name;
  button.ariaPressed = String(length === minutes);
  button.addEventListener("click", () => {
    minutes = length;
    for (const other of byId("periods").children) other.ariaPressed = String(other === button);
    draw();
  });
  byId("periods").append(button);
}

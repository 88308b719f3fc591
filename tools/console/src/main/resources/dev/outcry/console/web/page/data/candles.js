// One instrument's candles. The latest come from the matcher, which keeps 1,440 minutes of them, and
// from the stream. So they need no database. Older ones come from the history.
import { BEHIND, beginning, explain, fetchPage, RETRY_MS, SLOW } from "./history.js";
import { decimal, largest, rescale, smallest } from "./numbers.js";
import { call, ifLate } from "./server.js";

/** @typedef {{startMs: number} & Record<"open" | "high" | "low" | "close" | "volume" | "trades", bigint>} Bar */
/**
 * `minutes` is the length of the candles that are fetched. A week or a month is made of days, since
 * the running day is then known exactly, however far the history trails.
 * @typedef {{minutes: number, startOf?: (dayMs: number) => number}} Period
 */

const MINUTE_MS = 60_000;
export const DAY_MINUTES = 1440;
const PAGE_SIZE = "500";

/** @type {Record<string, Period>} all in UTC */
export const PERIODS = {
  "1m": { minutes: 1 },
  "5m": { minutes: 5 },
  "15m": { minutes: 15 },
  "1h": { minutes: 60 },
  "4h": { minutes: 240 },
  "1D": { minutes: DAY_MINUTES },
  "1W": {
    minutes: DAY_MINUTES,
    startOf: (dayMs) => dayMs - ((new Date(dayMs).getUTCDay() + 6) % 7) * DAY_MINUTES * MINUTE_MS,
  },
  "1M": { minutes: DAY_MINUTES, startOf: (dayMs) => new Date(dayMs).setUTCDate(1) },
};

/**
 * @param {Candle} candle
 * @param {Scales} scales
 * @returns {Bar}
 */
function toBar({ startNs, open, high, low, close, volume, trades }, { quantityScale }) {
  return {
    startMs: Number(BigInt(startNs) / 1_000_000n),
    open: BigInt(open),
    high: BigInt(high),
    low: BigInt(low),
    close: BigInt(close),
    volume: rescale(decimal(volume), quantityScale),
    trades: BigInt(trades),
  };
}

/**
 * Sorts bars of one length, oldest first. Of two with the same start, it keeps the more complete.
 * @param {Bar[]} bars
 */
function distinct(bars) {
  return bars
    .toSorted((a, b) => a.startMs - b.startMs || Number(a.trades - b.trades))
    .filter((bar, index, sorted) => sorted[index + 1]?.startMs !== bar.startMs);
}

/**
 * Joins bars into longer ones.
 * @param {Bar[]} bars oldest first
 * @param {(ms: number) => number} startOf
 */
function join(bars, startOf) {
  /** @type {Bar[]} */
  const joined = [];
  for (const bar of bars) {
    const startMs = startOf(bar.startMs);
    const earlier = joined.at(-1);
    if (earlier?.startMs === startMs) {
      earlier.high = largest([earlier.high, bar.high]);
      earlier.low = smallest([earlier.low, bar.low]);
      earlier.close = bar.close;
      earlier.volume += bar.volume;
      earlier.trades += bar.trades;
    } else {
      joined.push({ ...bar, startMs });
    }
  }
  return joined;
}

/** The one-minute candles that the matcher has, and all that the stream has sent since. */
export class RecentCandles {
  /** @type {Bar[]} oldest first */
  bars = [];
  loaded = false;
  /** @type {string | undefined} the start of the running candle when they were last fetched */
  #fetchedNs;
  #onChange;

  /**
   * @param {Instrument} instrument
   * @param {() => void} onChange
   */
  constructor(instrument, onChange) {
    this.instrument = instrument;
    this.#onChange = onChange;
  }

  /**
   * Fetches them once a minute, since the stream may skip the last state of a candle.
   * @param {Candle | undefined} running
   */
  async update(running) {
    if (running) this.#add([running]);
    if (this.#fetchedNs === (running?.startNs ?? "")) return;
    this.#fetchedNs = running?.startNs ?? "";
    try {
      this.#add((await call("candles", { symbol: this.instrument.symbol })).candles);
      this.loaded = true;
      this.#onChange();
    } catch {
      this.#fetchedNs = undefined;
    }
  }

  /** @param {Candle[]} candles */
  #add(candles) {
    this.bars = distinct([...this.bars, ...candles.map((each) => toBar(each, this.instrument))]);
  }
}

/** The candles of one period: the recent ones, after as many older ones as have been asked for. */
export class CandleSeries {
  /** Whether the history may have older candles. */
  hasOlder = true;
  /** Why older candles may be missing. */
  warning = "";
  beginning = "";
  /** @type {Bar[]} from the history, oldest first */
  #older = [];
  /** @type {number | undefined} the history has been read back to this time */
  #readToMs;
  #wasBehind = false;
  #nextReadMs = 0;
  #recent;
  #period;
  #isShown;
  #onChange;

  /**
   * @param {RecentCandles} recent
   * @param {Period} period
   * @param {() => boolean} isShown
   * @param {() => void} onChange
   */
  constructor(recent, period, isShown, onChange) {
    this.#recent = recent;
    this.#period = period;
    this.#isShown = isShown;
    this.#onChange = onChange;
  }

  /** Returns them, oldest first. */
  bars() {
    // Both sources have the first recent bar, and either may have only a part of it.
    const seam = distinct([...this.#older.slice(-1), ...this.#recentBars()]);
    const all = [...this.#older.slice(0, -1), ...seam];
    return this.#period.startOf ? join(all, this.#period.startOf) : all;
  }

  #recentBars() {
    const lengthMs = this.#period.minutes * MINUTE_MS;
    return join(this.#recent.bars, (ms) => ms - (ms % lengthMs));
  }

  /**
   * Fetches a page of older candles, if some after this time may be missing. It may be called at
   * every frame.
   * @param {number} fromMs
   */
  async reach(fromMs) {
    if (!this.#recent.loaded || performance.now() < this.#nextReadMs) return;
    const { minutes } = this.#period;
    const seamMs = (this.#recentBars()[0]?.startMs ?? Date.now()) + minutes * MINUTE_MS;
    const toMs = this.#readToMs ?? seamMs;
    if (!this.hasOlder) return;
    if (fromMs >= toMs) {
      // Nothing in view needs the history, so nothing would renew or end a warning about it.
      if (!this.#wasBehind) this.warning = "";
      return;
    }
    this.#nextReadMs = Infinity;
    const { instrument } = this.#recent;
    const toNs = `${toMs}000000`;
    const query = { symbol: instrument.symbol, minutes: String(minutes), toNs, size: PAGE_SIZE };
    try {
      const page = await ifLate(fetchPage("candles", query, this.#isShown), () => {
        this.warning ||= SLOW;
        this.#onChange();
      });
      if (page) this.#accept(page);
      this.#nextReadMs = 0;
    } catch (error) {
      const { warning, passing } = explain(error);
      this.warning = warning;
      this.hasOlder = passing;
      this.#nextReadMs = performance.now() + RETRY_MS;
      setTimeout(this.#onChange, RETRY_MS + 1);
    }
    this.#onChange();
  }

  /** @param {HistoryPage<Candle>} page */
  #accept({ items, nextToken, coverage }) {
    const bars = items.map((candle) => toBar(candle, this.#recent.instrument));
    this.#older = distinct([...this.#older, ...bars]);
    this.#readToMs = bars.at(-1)?.startMs;
    this.hasOlder = nextToken !== "";
    this.beginning = beginning(coverage);
    if (coverage.behind && !this.#wasBehind) {
      this.#wasBehind = true;
      setTimeout(() => this.#readAgain(), RETRY_MS);
    }
    this.warning = this.#wasBehind ? BEHIND : "";
  }

  /** Recorders that were behind may have left a gap before the recent candles. */
  #readAgain() {
    if (this.#nextReadMs === Infinity) {
      setTimeout(() => this.#readAgain(), RETRY_MS);
      return;
    }
    [this.#readToMs, this.hasOlder, this.#wasBehind] = [undefined, true, false];
    this.#onChange();
  }
}

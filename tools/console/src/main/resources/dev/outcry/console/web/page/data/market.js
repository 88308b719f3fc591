import { compare } from "./numbers.js";
import { Queues } from "./queues.js";

const MAX_TRADES = 100;

/** One instrument as a stream has described it. Each stream gets a new instance. */
export class Market {
  /** @type {Summary | undefined} */
  summary;
  /** @type {Level[]} */
  bids = [];
  /** @type {Level[]} */
  asks = [];
  /** Whether the book goes on beyond the levels that were sent. */
  moreBids = false;
  moreAsks = false;
  /** @type {Trade[]} newest first */
  trades = [];
  queues = new Queues();
  tooManyOrders = false;

  get instrument() {
    return this.summary?.status.instrument;
  }

  /** @param {Frame} frame */
  apply(frame) {
    this.summary = frame.summary ?? this.summary;
    this.bids = frame.bids ?? this.bids;
    this.asks = frame.asks ?? this.asks;
    this.moreBids = frame.moreBids ?? this.moreBids;
    this.moreAsks = frame.moreAsks ?? this.moreAsks;
    this.tooManyOrders = frame.tooManyOrders ?? false;
    this.queues.apply(frame, performance.now());
    if (frame.trades) {
      const byId = new Map(
        [...this.trades, ...frame.trades].map((trade) => [trade.tradeId, trade]),
      );
      this.trades = [...byId.values()]
        .sort((a, b) => compare(b.tradeId, a.tradeId))
        .slice(0, MAX_TRADES);
    }
  }
}

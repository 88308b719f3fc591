// What the server sends: the API's messages in protobuf's JSON, where 64-bit numbers are strings.
// Only the fields that the page reads are named.

/** Text, with or without a class name. */
type Cell = string | [string, string];
type Side = "SIDE_BUY" | "SIDE_SELL";
type Scales = { priceScale: number; quantityScale: number };
/** `base` and `quote` are empty in an instrument that needs no money. */
type Instrument = Scales &
  Record<"symbol" | "tick" | "lot" | "base" | "quote", string> & { referencePrice?: string };
type Balance = Record<"asset" | "free" | "held", string>;
type Caller = { keyId: string; role: string; accounts: string[] };
type Level = { price: string; quantity: string; orders: number };
type QueueEntry = { entryId: string; side: Side; price: string; quantity: string };
type Candle = Record<"startNs" | "open" | "high" | "low" | "close" | "volume" | "trades", string>;
type Fill = Record<"tradeId" | "price" | "quantity" | "liquidity" | "fee", string>;
type Trade = Scales &
  Record<"symbol" | "tradeId" | "price" | "quantity" | "aggressor" | "timeNs", string>;
type Ticker = Partial<Record<"last" | "open" | "high" | "low", string>> &
  Record<"volume" | "vwap" | "trades", string>;

type InstrumentStatus = {
  instrument: Instrument;
  phase: string;
  delisted: boolean;
  indicative?: { price: string; volume: string };
};
type Summary = { status: InstrumentStatus; ticker?: Ticker; candle?: Candle };

/** What a person decides about an order. One without a price is a market order. */
type OrderTerms = {
  side: Side;
  quantity: string;
  price?: string;
  timeInForce: string;
  postOnly: boolean;
  stopPrice?: string;
  display?: string;
};
type Order = OrderTerms &
  Record<"symbol" | "account" | "orderId" | "filled" | "open" | "display" | "endReason", string>;

type Position = Record<
  "symbol" | "quantity" | "averagePrice" | "realizedProfit" | "makerFees" | "takerFees",
  string
> & {
  openOrders: number;
  suspended: boolean;
};

type NodeStatus = {
  role: string;
  name: string;
  ready: boolean;
  silentMs: string;
  partitions: { partition: number; duty: string; lag: string; fault: string }[];
};

type OrderReport = { order: Order; fill: Fill; timeNs: string };
type OrderRequest = {
  symbol: string;
  account: string;
  place?: object;
  amend?: object;
  cancel?: object;
  massCancel?: object;
};
/** `rejection` is a sentence, and is present only if the request was rejected. */
type SubmitResult = { rejection?: string; order?: Order; fills: Fill[]; cancelled: number };
type Positions = { positions: Position[]; markets: Summary[] };

type OrderRecord = Scales & { order: Order } & Record<
    "sequence" | "timeNs" | "rejectReason",
    string
  >;
type OrderEvent = Record<"type" | "timeNs" | "rejectReason", string> & {
  order?: Order;
  fill?: Fill;
  request?: OrderRequest;
};
type FillRecord = Scales & { side: Side; fill: Fill } & Record<
    "timeNs" | "symbol" | "feeAsset",
    string
  >;
type LedgerEntry = Record<
  | "timeNs"
  | "asset"
  | "kind"
  | "amount"
  | "movementId"
  | "counterparty"
  | "held"
  | "symbol"
  | "tradeId",
  string
> & { orderId?: string };
/** A time of "0" means that nothing is missing. */
type Coverage = { beginsNs: string; unfilledOrdersBeginNs: string; behind: boolean };
/** `nextToken` is empty on the last page. */
type HistoryPage<T> = { items: T[]; nextToken: string; coverage: Coverage };
/** What each list under history/ holds. */
type HistoryItems = {
  orders: OrderRecord;
  events: OrderEvent;
  fills: FillRecord;
  ledger: LedgerEntry;
  candles: Candle;
};

/** A line of the stream. What has not changed is left out. */
type Frame = {
  /** Whether the feeds from the gateway are current. */
  connected: boolean;
  /** Whether an order in this market would be answered. */
  answering: boolean;
  bids?: Level[];
  asks?: Level[];
  moreBids?: boolean;
  moreAsks?: boolean;
  queue?: QueueEntry[];
  losses?: { timeNs: string; entries: QueueEntry[] }[];
  tooManyOrders?: boolean;
  summary?: Summary;
  trades?: Trade[];
  /** Present, even if empty, whenever the account's orders have changed. */
  fills?: OrderReport[];
  /** All that the account has. */
  balances?: Balance[];
};

type Answers = {
  caller: Caller;
  instruments: { instruments: Summary[]; found: number; anyFunded: boolean };
  candles: { candles: Candle[] };
  positions: Positions;
  balances: { balances: Balance[] };
  account: Positions & { orders: Order[]; tooManyOrders: boolean };
  cluster: { partitions: number; nodes: NodeStatus[] };
  submit: SubmitResult;
} & Record<`history/${keyof HistoryItems}`, HistoryPage<unknown>>;

-- One schema for both databases. A released migration never changes: add another.
-- docs/reference/history-database.md describes the columns.
--
-- A commit costs about as much as the number of index pages that it changes. So changes and fills
-- are keyed by their order's entry, which rises, and not by the id that a client chose.

CREATE TABLE positions (
  partition_id integer PRIMARY KEY,
  next_offset bigint NOT NULL,
  next_entry bigint NOT NULL,
  next_event bigint NOT NULL,
  time_ns bigint NOT NULL,
  begins_ns bigint NOT NULL,
  fault ${text}
);

CREATE TABLE retention (
  kept_from_ns bigint NOT NULL,
  unfilled_kept_from_ns bigint NOT NULL
);
INSERT INTO retention VALUES (0, 0);

CREATE TABLE instruments (
  symbol ${text} PRIMARY KEY,
  price_scale integer NOT NULL,
  quantity_scale integer NOT NULL,
  base ${text},
  quote ${text}
);

CREATE TABLE orders (
  time_ns bigint NOT NULL,
  entry bigint NOT NULL,
  sequence bigint NOT NULL,
  order_id bigint NOT NULL,
  symbol ${text} NOT NULL,
  account ${text} NOT NULL,
  time_in_force ${text},
  post_only boolean NOT NULL,
  self_trade_prevention ${text},
  reject_reason ${text},
  side ${text},
  price bigint,
  quantity bigint NOT NULL,
  filled bigint NOT NULL,
  display bigint,
  stop_price bigint,
  expire_at_ns bigint,
  traded boolean NOT NULL,
  ended_ns bigint,
  ended_entry bigint,
  end_reason ${text},
  first_side ${text},
  first_price bigint,
  first_quantity bigint NOT NULL,
  first_display bigint,
  first_stop_price bigint,
  PRIMARY KEY (symbol, time_ns, entry)
) ${clustered};
CREATE INDEX orders_by_account ON orders (account, time_ns, entry);
CREATE INDEX orders_by_id ON orders (order_id, account, time_ns, entry);
CREATE INDEX orders_by_end ON orders (traded, ended_ns);

CREATE TABLE order_changes (
  time_ns bigint NOT NULL,
  entry bigint NOT NULL,
  order_entry bigint NOT NULL,
  order_id bigint NOT NULL,
  symbol ${text} NOT NULL,
  account ${text} NOT NULL,
  kind ${text} NOT NULL,
  reject_reason ${text},
  side ${text},
  price bigint,
  quantity bigint,
  filled bigint,
  display bigint,
  stop_price bigint,
  PRIMARY KEY (order_entry, time_ns, entry)
) ${clustered};
CREATE INDEX order_changes_without_order ON order_changes (account, time_ns, entry) WHERE order_entry = 0;

CREATE TABLE fills (
  time_ns bigint NOT NULL,
  entry bigint NOT NULL,
  trade_id bigint NOT NULL,
  order_entry bigint NOT NULL,
  order_id bigint NOT NULL,
  order_sequence bigint NOT NULL,
  price bigint NOT NULL,
  quantity bigint NOT NULL,
  symbol ${text} NOT NULL,
  account ${text} NOT NULL,
  side ${text} NOT NULL,
  liquidity ${text} NOT NULL,
  fee ${decimal} NOT NULL,
  PRIMARY KEY (symbol, time_ns, entry)
) ${clustered};
CREATE INDEX fills_by_account ON fills (account, time_ns, entry);
CREATE INDEX fills_by_order ON fills (order_entry, time_ns, entry);
CREATE UNIQUE INDEX fills_by_trade ON fills (symbol, trade_id) WHERE side = 'buy';

CREATE TABLE ledger (
  time_ns bigint NOT NULL,
  entry bigint NOT NULL,
  account ${text} NOT NULL,
  asset ${text} NOT NULL,
  kind ${text} NOT NULL,
  amount ${decimal} NOT NULL,
  symbol ${text},
  trade_id bigint,
  order_id bigint,
  movement_id ${text},
  counterparty ${text},
  held ${decimal},
  PRIMARY KEY (asset, time_ns, entry)
) ${clustered};
CREATE INDEX ledger_by_account ON ledger (account, time_ns, entry);

CREATE TABLE ledger_totals (
  account ${text} NOT NULL,
  minutes integer NOT NULL,
  start_ns bigint NOT NULL,
  asset ${text} NOT NULL,
  partition_id integer NOT NULL,
  amount ${decimal} NOT NULL,
  PRIMARY KEY (account, minutes, start_ns, asset, partition_id)
) ${clustered};
CREATE INDEX ledger_totals_by_time ON ledger_totals (minutes, start_ns);

CREATE TABLE candles (
  symbol ${text} NOT NULL,
  minutes integer NOT NULL,
  start_ns bigint NOT NULL,
  open bigint NOT NULL,
  high bigint NOT NULL,
  low bigint NOT NULL,
  close bigint NOT NULL,
  volume ${decimal} NOT NULL,
  trades bigint NOT NULL,
  PRIMARY KEY (symbol, minutes, start_ns)
) ${clustered};

package dev.outcry.bench.exchange;

import dev.outcry.v1.Cancel;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Order;
import dev.outcry.v1.Place;
import dev.outcry.v1.Replace;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Accounts on one stream that each keep up to a bid and an offer in every symbol, and now and then
 * take a price. A seed gives the same requests and trades however fast the exchange answers.
 *
 * <p>An account takes on the side that lowers its position. Otherwise positions would drift without
 * bound, and any finite funds would run out.
 */
final class QuotingAccounts extends StreamRoundTrip {
  /** Quotes are at most this many cents from 100.00. */
  static final int LEVELS = 20;

  static final long CASH = 500_000;
  static final long SHARES = 2_000;

  private static final long MID_PRICE = 10_000;
  private static final int MAX_QUANTITY = 100;
  private static final int TAKING_PERCENT = 5;
  private static final int REPLACING_PERCENT = 60;

  // A slot is one account in one symbol. An order's id is its slot times ID_KINDS, plus one of
  // these, so that a fill finds its position without a look-up.
  private static final int BID = 1;
  private static final int OFFER = 2;
  private static final int TAKE = 3;
  private static final int ID_KINDS = 4;

  private final List<Instrument> instruments;
  private final List<String> accounts;
  private final SplittableRandom random;
  private final Request.Builder request = Request.newBuilder();

  /** By order id. A quote that has traded away stays here until its cancel, which is rejected. */
  private final boolean[] quoted;

  /** By slot. The listener's thread writes it, and the sender reads it only when drained. */
  private final long[] positions;

  /** By slot: the position when last drained, plus the quantities taken since. */
  private long[] estimates;

  private long orders;

  /** The prefix of the accounts' names must be unique, since a stream hears all their reports. */
  QuotingAccounts(
      Servers servers, List<Instrument> instruments, String prefix, int count, long seed) {
    super(servers);
    this.instruments = instruments;
    accounts = IntStream.range(0, count).mapToObj(i -> prefix + "-" + i).toList();
    random = new SplittableRandom(seed);
    positions = new long[count * instruments.size()];
    estimates = new long[positions.length];
    quoted = new boolean[positions.length * ID_KINDS];
  }

  /** Gives each account its money. The exchange is left to spread it over the partitions. */
  void deposit() {
    MarketSetup.deposit(client, accounts, instruments, CASH, SHARES);
  }

  /** Returns how many of the requests so far needed money: all but the cancels. */
  long orders() {
    return orders;
  }

  @Override
  Request next(long tag) {
    int symbol = (int) (sent() % instruments.size());
    int account = random.nextInt(accounts.size());
    int slot = account * instruments.size() + symbol;
    request.clear().setTag(tag);
    request.setSymbol(instruments.get(symbol).getSymbol()).setAccount(accounts.get(account));
    if (random.nextInt(100) < TAKING_PERCENT) {
      take(slot);
    } else {
      quote(slot, random.nextBoolean());
    }
    orders += request.hasCancel() ? 0 : 1;
    return request.build();
  }

  private void take(int slot) {
    boolean buy = estimates[slot] == 0 ? random.nextBoolean() : estimates[slot] < 0;
    Place.Builder order = place(slot * ID_KINDS + TAKE, buy, -LEVELS);
    estimates[slot] += buy ? order.getQuantity() : -order.getQuantity();
    request.setPlace(order.setTimeInForce(TimeInForce.TIME_IN_FORCE_IOC));
  }

  private void quote(int slot, boolean buy) {
    int id = slot * ID_KINDS + (buy ? BID : OFFER);
    int ticksAway = 1 + random.nextInt(LEVELS);
    if (!quoted[id]) {
      quoted[id] = true;
      request.setPlace(place(id, buy, ticksAway));
    } else if (random.nextInt(100) < REPLACING_PERCENT) {
      request.setReplace(
          Replace.newBuilder()
              .setOrderId(id)
              .setPrice(price(buy, ticksAway))
              .setQuantity(quantity()));
    } else {
      quoted[id] = false;
      request.setCancel(Cancel.newBuilder().setOrderId(id));
    }
  }

  private Place.Builder place(int id, boolean buy, int ticksAway) {
    return Place.newBuilder()
        .setOrderId(id)
        .setSide(buy ? Side.SIDE_BUY : Side.SIDE_SELL)
        .setPrice(price(buy, ticksAway))
        .setQuantity(quantity());
  }

  static long price(boolean buy, int ticksAway) {
    return buy ? MID_PRICE - ticksAway : MID_PRICE + ticksAway;
  }

  private long quantity() {
    return 1L + random.nextInt(MAX_QUANTITY);
  }

  @Override
  public void onReport(Report report) {
    super.onReport(report);
    if (report.hasFill()) {
      Order order = report.getOrder();
      long quantity = report.getFill().getQuantity();
      positions[(int) (order.getOrderId() / ID_KINDS)] +=
          order.getSide() == Side.SIDE_BUY ? quantity : -quantity;
    }
  }

  @Override
  void drain() {
    super.drain();
    estimates = positions.clone();
  }

  /** Tells whether both have had as many fills and rejections, and have the same positions. */
  boolean tradedLike(QuotingAccounts other) {
    return fills.get() == other.fills.get()
        && rejected.get() == other.rejected.get()
        && Arrays.equals(positions, other.positions);
  }
}

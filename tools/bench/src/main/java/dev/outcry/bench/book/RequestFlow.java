package dev.outcry.bench.book;

import dev.outcry.v1.Cancel;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.MassCancel;
import dev.outcry.v1.Place;
import dev.outcry.v1.Reduce;
import dev.outcry.v1.Replace;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import java.util.List;
import java.util.stream.IntStream;

/** Endless generated flow as API requests, taking its symbols in turn. */
public final class RequestFlow {
  /** The account of every request. */
  public static final String ACCOUNT = "bench";

  private static final Side[] SIDES = {Side.SIDE_SELL, Side.SIDE_BUY};
  private static final int COMMANDS_PER_PASS = 400_000;

  private final Workload flow = GeneratedFlow.STILL.generate(COMMANDS_PER_PASS);
  private final List<String> symbols;
  private final Request.Builder request = Request.newBuilder();
  private long made;

  public RequestFlow(String prefix, int symbols) {
    this.symbols = IntStream.range(0, symbols).mapToObj(i -> prefix + i).toList();
  }

  public List<Instrument> instruments() {
    return symbols.stream()
        .map(symbol -> Instrument.newBuilder().setSymbol(symbol).build())
        .toList();
  }

  public Request next(long tag) {
    int symbolIndex = (int) (made % symbols.size());
    // Each symbol starts at its own place, and each pass has ids of its own.
    long position = made++ / symbols.size() + (long) symbolIndex * flow.size() / symbols.size();
    int i = (int) (position % flow.size());
    long id = flow.id(i) ^ (position / flow.size());
    request.clear().setSymbol(symbols.get(symbolIndex)).setAccount(ACCOUNT).setTag(tag);
    if (i == 0) {
      // Like the order files that it stands for, each pass starts from an empty book.
      return request.setMassCancel(MassCancel.getDefaultInstance()).build();
    }
    switch (flow.action(i)) {
      case OpCode.GTC -> request.setPlace(place(i, id));
      case OpCode.IOC ->
          request.setPlace(place(i, id).setTimeInForce(TimeInForce.TIME_IN_FORCE_IOC));
      case OpCode.CANCEL -> request.setCancel(Cancel.newBuilder().setOrderId(id));
      case OpCode.REDUCE ->
          request.setReduce(Reduce.newBuilder().setOrderId(id).setQuantity(flow.quantity(i)));
      case OpCode.REPLACE, OpCode.MOVE ->
          request.setReplace(
              Replace.newBuilder()
                  .setOrderId(id)
                  .setPrice(flow.price(i))
                  .setQuantity(flow.quantity(i)));
      default -> throw OpCode.unknown(flow.action(i));
    }
    return request.build();
  }

  private Place.Builder place(int i, long id) {
    return Place.newBuilder()
        .setOrderId(id)
        .setSide(flow.side(i, SIDES))
        .setPrice(flow.price(i))
        .setQuantity(flow.quantity(i));
  }
}

package dev.outcry.tests.server;

import dev.outcry.client.OutcryClient;
import dev.outcry.v1.Place;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The few orders that tests of the servers need, all in one instrument. */
record Orders(OutcryClient client) implements AutoCloseable {
  static final String SYMBOL = "GOLD";

  static Path instrumentsFile(Path folder) throws IOException {
    return Files.writeString(
        folder.resolve("instruments.yaml"), "[{symbol: " + SYMBOL + ", tick: 1, lot: 1}]");
  }

  /** Places a limit order, and returns its fills as QUANTITY@PRICE. */
  List<String> place(long id, Side side, long quantity, long price) {
    var place =
        Place.newBuilder().setOrderId(id).setSide(side).setQuantity(quantity).setPrice(price);
    var request = Request.newBuilder().setSymbol(SYMBOL).setAccount(side.name()).setPlace(place);
    return client.submit(request.build()).getFillsList().stream()
        .map(fill -> fill.getQuantity() + "@" + fill.getPrice())
        .toList();
  }

  /** The resting orders in queue order, as ID:OPEN@PRICE. */
  List<String> book() {
    List<String> orders = new ArrayList<>();
    client.forEachRestingOrder(
        SYMBOL, o -> orders.add(o.getOrderId() + ":" + o.getOpen() + "@" + o.getPrice()));
    return orders;
  }

  @Override
  public void close() {
    client.close();
  }
}

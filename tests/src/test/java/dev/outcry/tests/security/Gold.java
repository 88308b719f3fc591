package dev.outcry.tests.security;

import dev.outcry.v1.Place;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;

/** The one instrument of a {@link SecuredExchange}. */
final class Gold {
  static final String SYMBOL = "GOLD";
  static final String LISTING = "instruments: [{symbol: GOLD, tick: 1, lot: 1}]";

  private Gold() {}

  static Request buy(String account, long id) {
    var place = Place.newBuilder().setOrderId(id).setSide(Side.SIDE_BUY).setQuantity(1).setPrice(5);
    return Request.newBuilder()
        .setSymbol(SYMBOL)
        .setAccount(account)
        .setNumber(id)
        .setPlace(place)
        .build();
  }
}

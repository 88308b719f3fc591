package dev.outcry.replay.file;

import com.google.common.collect.ImmutableList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;

/** The columns of an order file, and the headings they go by. */
enum Column {
  ACTION("action command"),
  SYMBOL("symbol ticker instrument sym"),
  ACCOUNT("account acct accountid accountname acc"),
  ID("id clientorderid clordid orderid orderno ordernumber orderref oid"),
  SIDE("side buysell orderside direction bs"),
  TYPE("type ordertype ordtype"),
  PRICE("price limitprice orderprice lmtprice px limit"),
  QUANTITY("quantity qty orderquantity orderqty size shares volume amount"),
  DISPLAY("display displayquantity displayqty displaysize maxfloor"),
  STOP_PRICE("stopprice stoppx triggerprice stop"),
  TIF("tif timeinforce"),
  POST_ONLY("postonly"),
  STP("stp selftradeprevention stpmode"),
  TIME("time timestamp datetime transacttime ordertime date"),
  EXPIRE_AT("expireat expiresat expiretime expiry expires expiration expiredate expirydate"),
  SPEND("spend"),
  ASSET("asset assetcode currency ccy"),
  AMOUNT("amount amt"),
  TO_ACCOUNT("toaccount recipient to");

  /**
   * The columns that a header is recognised and checked by. Files without money may use the others'
   * headings for anything, so those are looked at only in the rows that need them.
   */
  static final List<Column> OF_ORDERS = List.copyOf(EnumSet.range(ACTION, EXPIRE_AT));

  static final List<Column> OF_MOVEMENTS = List.of(ASSET, AMOUNT, TO_ACCOUNT);

  /** The headings, as {@link Spellings#fold} writes them. If a file has two, the earlier wins. */
  final ImmutableList<String> headings;

  Column(String headings) {
    this.headings = ImmutableList.copyOf(headings.split(" "));
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}

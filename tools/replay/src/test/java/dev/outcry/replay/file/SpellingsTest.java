package dev.outcry.replay.file;

import static dev.outcry.replay.file.OrderFiles.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.replay.rows.OrderRow;
import dev.outcry.replay.rows.RowAction;
import dev.outcry.v1.OrderType;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Other programs' ways of writing an order. In the tables, ~ is a line end. */
class SpellingsTest {
  @ParameterizedTest
  @CsvSource({"AMEND, MODIFY Mod M change Update", "NEW, N NewOrder INSERT", "CANCEL, X Remove"})
  void readsOtherWordsForActions(RowAction action, String spellings) {
    for (String word : spellings.split(" ")) {
      assertThat(rows("action,id,side,qty~" + word + ",1,buy,5").get(0).action()).isEqualTo(action);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          id,side,qty~1,1,5~2,2,5~3,5,5~4,6,5      | id,side,qty~1,buy,5~2,sell,5~3,sell,5~4,sell,5
          id,side,qty~1,-1,5~2,+1,5~3,1.0,5        | id,side,qty~1,sell,5~2,buy,5~3,buy,5
          id,side,qty,OrdType~1,b,5,1~2,b,5,2      | id,side,qty,type~1,b,5,market~2,b,5,limit
          id,side,qty,type,stop~1,b,5,3,9~2,b,5,4,9 | id,side,qty,type,stop~1,b,5,stop,9~2,b,5,limit,9
          id,side,qty,TimeInForce~1,b,5,0~2,b,5,1  | id,side,qty,tif~1,b,5,day~2,b,5,gtc
          id,side,qty,tif~1,1,5,3~2,1,5,4~3,1,5,6  | id,side,qty,tif~1,b,5,ioc~2,b,5,fok~3,b,5,gtd
          id,action,qty~1,BUY,5~2,Sell,5           | id,side,qty~1,buy,5~2,sell,5
          id,type,qty~1,Modify,5~1,cancel,         | id,action,type,qty~1,amend,limit,5~1,cancel,limit,
          id,side,qty,type~1,b,5,M                 | id,side,qty,type~1,b,5,market
          """)
  void readsCodesAndWordsInOtherColumns(String theirs, String ours) {
    assertThat(rows(theirs)).isEqualTo(rows(ours));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          id,side,qty~1,1,5~2,1,5~3,0,5       | line 2, column side: "1" is ambiguous
          id,side,qty~1,0,5                   | line 2, column side: "0" is ambiguous
          id,side,qty~1,3,5                   | line 2, column side: expected buy or sell
          id,side,qty~1,-2,5                  | line 2, column side: expected buy or sell
          id,side,qty,tif~1,buy,5,1           | line 2, column tif: "1" is ambiguous
          id,side,qty,TimeInForce~1,buy,5,2   | line 2, column tif: expected gtc
          id,side,qty,type~1,buy,5,close      | line 2, column type: expected limit
          id,action,qty~1,A,5                 | line 2, column action: expected new
          id,action,side,qty~1,buy,sell,5     | line 2, column action: expected new
          id,side,qty,type,price~1,b,5,,MKT   | line 2, column price: expected a decimal
          """)
  void doesNotGuess(String file, String message) {
    assertThatThrownBy(() -> rows(file)).hasMessageStartingWith(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "0.0", "0.00", "\"0,00\"", "$0", "0E-8", "NaN", "-", "MKT"})
  void aMarketOrdersPlaceholderIsNoPrice(String price) {
    assertThat(rows("id,side,qty,type,price~1,buy,5,market," + price))
        .isEqualTo(rows("id,side,qty,type,price~1,buy,5,market,"));
  }

  @Test
  void everyOtherPriceIsLeftForTheExchangeToJudge() {
    List<OrderRow> rows = rows("id,side,qty,type,price~1,b,5,limit,0~2,b,5,,0~3,b,5,market,-1");
    assertThat(rows).extracting(row -> row.price().intValueExact()).containsExactly(0, 0, -1);
    assertThat(rows.get(1).type()).isEqualTo(OrderType.ORDER_TYPE_UNSPECIFIED);
  }

  @ParameterizedTest
  @ValueSource(ints = {0xA0, 0x2007, 0x2009, 0x202F, 0x3000})
  void anySpaceIsASpace(int space) {
    String file = "order id,account,side,qty,time~1,east desk,sell short,1 000,2026-03-02 10:00";
    assertThat(rows(file.replace(" ", Character.toString(space)))).isEqualTo(rows(file));
  }

  @ParameterizedTest
  @ValueSource(ints = {0xAD, 0x200B, 0x200E, 0x202C, 0x2060, 0xFE0F, 0xFEFF})
  void anInvisibleCharacterIsNotThere(int invisible) {
    String file = "i^d,acc^ount,sym^bol,si^de,pr^ice,qty~1,ea^st,AC^ME,b^uy,20.^10,1^0";
    assertThat(rows(file.replace("^", Character.toString(invisible))))
        .isEqualTo(rows(file.replace("^", "")));
  }

  @Test
  void aNoBreakHyphenIsAHyphenButAnIdStaysAsTyped() {
    OrderRow row = rows("id,symbol,side,qty~a\u00a0b,BTC\u2011USD,buy,1").get(0);
    assertThat(row.symbol()).isEqualTo("BTC-USD");
    assertThat(row.id()).isEqualTo("a\u00a0b");
  }

  private static List<OrderRow> rows(String file) {
    return read(file.replace('~', '\n'));
  }
}

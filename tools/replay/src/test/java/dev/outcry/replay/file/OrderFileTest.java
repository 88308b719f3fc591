package dev.outcry.replay.file;

import static dev.outcry.replay.file.OrderFiles.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.replay.rows.OrderRow;
import dev.outcry.replay.rows.RowAction;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.SelfTradePrevention;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OrderFileTest {
  private static final String PLAIN =
      """
      id,side,price,quantity,tif
      é€1,buy,103.5,20,ioc
      2,sell,99,1000,day
      """;

  @Test
  void readsEveryColumn() {
    String file =
        """
        expire_at,time,stp,post_only,tif,stop_price,display,quantity,price,type,side,id,account,symbol,action
        1970-01-01T00:00:02Z,1970-01-01T00:00:01Z,cancel_both,true,gtd,4,3,2,1.5,limit,sell,007,al,X,replace
        """;
    assertThat(read(file))
        .containsExactly(
            new OrderRow(
                2,
                RowAction.REPLACE,
                "X",
                "al",
                "007",
                Side.SIDE_SELL,
                OrderType.ORDER_TYPE_LIMIT,
                new BigDecimal("1.5"),
                new BigDecimal(2),
                new BigDecimal(3),
                new BigDecimal(4),
                TimeInForce.TIME_IN_FORCE_GTD,
                true,
                SelfTradePrevention.SELF_TRADE_PREVENTION_CANCEL_BOTH,
                1_000_000_000L,
                2_000_000_000L,
                "",
                null));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsUnicodeWithAndWithoutAMark(String encoding) throws IOException {
    assertThat(read(PLAIN.getBytes(encoding))).isEqualTo(read(PLAIN));
    assertThat(read(("\uFEFF" + PLAIN).getBytes(encoding))).isEqualTo(read(PLAIN));
  }

  @Test
  void readsWindows1252HoweverLateItShows() throws IOException {
    String file = "id,side,quantity\n" + "1,buy,1\n".repeat(30_000) + "é€1,buy,1\n";
    assertThat(read(file.getBytes("windows-1252")))
        .last()
        .extracting(OrderRow::id)
        .isEqualTo("é€1");
  }

  @Test
  void readsALastByteThatCouldStartAUtf8Sequence() throws IOException {
    byte[] bytes = "side,quantity,id\nbuy,1,café".getBytes("windows-1252");
    assertThat(read(bytes).get(0).id()).isEqualTo("café");
  }

  @Test
  void joinsAccentsThatAreStoredApart() {
    assertThat(read(PLAIN.replace("é", "e\u0301"))).isEqualTo(read(PLAIN));
  }

  @ParameterizedTest
  @CsvSource({"windows-1251, заявка", "GBK, 金奠凡裂金奠", "Shift_JIS, 注文番号一"})
  void asksForTheNameOfAnotherCodePage(Charset encoding, String id) {
    byte[] bytes = ("id,side,quantity\n" + id + ",buy,1\n").getBytes(encoding);
    assertThatThrownBy(() -> read(bytes))
        .hasMessageContainingAll("line 2, column id", "--encoding");
    Dialect stated = new Dialect(encoding, null, null, ZoneOffset.UTC);
    assertThat(read(new ByteArrayInputStream(bytes), stated).get(0).id()).isEqualTo(id);
  }

  @Test
  void readsEveryMemberOfAGzipStreamAndNoticesACut() throws IOException {
    InputStream members =
        new SequenceInputStream(
            new ByteArrayInputStream(gzip(PLAIN.substring(0, 30))),
            new ByteArrayInputStream(gzip(PLAIN.substring(30))));
    assertThat(read(members, Dialect.DETECT)).isEqualTo(read(PLAIN));
    byte[] whole = gzip(PLAIN);
    assertThatThrownBy(() -> read(Arrays.copyOf(whole, whole.length - 12)))
        .hasMessageContaining("cut short");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,side,price,quantity,tif\r\né€1,buy,103.5,20,ioc\r\n2,sell,99,1000,day",
        "id,side,price,quantity,tif\ré€1,buy,103.5,20,ioc\r2,sell,99,1000,day\r",
        "id\tnote\tside\tprice\tquantity\ttif\né€1\t\tbuy\t103.5\t20\tioc\n2\ta,b\tsell\t99\t1,000\tday",
        "id;side;price;quantity;tif\né€1;buy;103,5;20;ioc\n2;sell;99;1.000;day\n",
        "Order ID,Buy/Sell,Price ($),QTY,Time In Force\né€1,B,$103.5,20,FillAndKill\n2,Ask,99,1000,GoodForDay",
        " id , side ,price,quantity,tif\n é€1\u00a0, \"buy\" ,103.5 ,20,ioc\n2,SELL,99,1000,day",
        "id,side,price,quantity,tif\né€1,buy,103.5,20,ioc,\n2,sell,99,1000,day,\n,,,,\n\n",
        "id,side,price,amount,quantity,tif,display\né€1,buy,103.5,2070,20,ioc\n2,sell,99,0,1000,day"
      })
  void readsTheSameOrdersHoweverTheyAreSaved(String file) {
    assertThat(read(file)).isEqualTo(read(PLAIN));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void countsTheFilesOwnLines(String lineEnd) {
    String file =
        """
        "Monday's orders, by price
        Account,desk 4

        id,side,quantity,note
        1,buy,1,"two
        lines"

        ,,,
        # afternoon
        id,side,quantity,note
        2,buy,1,
        """;
    assertThat(read(file.replace("\n", lineEnd)))
        .extracting(OrderRow::line)
        .containsExactly(5L, 11L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          id,side,prcie,quantity                 | line 1: unknown column "prcie"; did you mean price?
          t~id,side,price,quantitty              | line 2: unknown column "quantitty"; did you mean quantity?
          id,side,quantity,acount                | line 1: unknown column "acount"; did you mean account?
          id,side,quantity,price (cents)         | line 1: unknown column "price (cents)"
          id,side,quantity,Price,price           | line 1: the header has the column price twice
          1,buy,10,5                             | line 1: expected a header
          id,side,quantity~1,bye,5               | line 2, column side: expected buy or sell, found "bye"
          id,side,quantity~1,,5                  | line 2, column side: expected buy or sell, found an empty cell
          id,side,quantity~1,buy                 | line 2, column quantity: expected a decimal number, found no such cell
          id,side,quantity~,buy,5                | line 2, column id: expected the order's id
          id,side,quantity~1.23457E+11,buy,5     | line 2, column id: expected an id that a spreadsheet
          id,side,quantity~1,buy,1,000           | line 2, column 4: expected the header's 3 cells, found 4
          id,side,qty,display~1,b,1,~2,b,1,000,  | line 3, column 5: expected the header's 4 cells, found 5
          id,side,quantity~1,buy,5~"2,buy,5~3    | line 3: expected a quoted cell to end
          id,side,quantity,symbol~1,buy,5,A B    | line 2, column symbol: expected a symbol
          id,side,quantity,type~1,buy,5,stop     | line 2, column stop_price: expected the stop price
          action,id,asset,amount~deposit,,A,5    | line 2, column id: expected the movement's id
          action,id,amount~deposit,1,5           | line 2, column asset: expected an asset's code, found no such cell
          action,id,asset,qty~deposit,1,A,5      | line 2, column amount: expected a decimal number, found no such cell
          action,id,asset,amount~transfer,1,A,5  | line 2, column to_account: expected the account to pay
          action,id,asset,amt,amt~deposit,1,A,5  | line 2: the header has the column amount twice
          """)
  void namesWhatItCannotRead(String file, String message) {
    assertThatThrownBy(() -> read(file.replace('~', '\n')))
        .isInstanceOf(UnreadableInputException.class)
        .hasMessageStartingWith(message);
  }

  @Test
  void readsAmountsInTheFilesOwnDecimalMark() {
    assertThat(read("Action;Id;Currency;Qty;Amount\nDeposit;a;EUR;;1.000\nWithdrawal;b;EUR;;2,50"))
        .extracting(row -> row.movement().getAmount())
        .containsExactly("1000", "2.5");
  }

  @Test
  void joinsADateColumnToATimeOfDay() {
    assertThat(read("Date,Time,id,side,qty\n2 Mar 2026,9:30 PM,1,buy,5"))
        .isEqualTo(read("time,id,side,qty\n2026-03-02T21:30:00Z,1,buy,5"));
  }

  @Test
  void takesATimeInForceFromTheTypeColumn() {
    assertThat(read("OrderType,id,side,qty\nFillAndKill,1,buy,5\nGoodForDay,2,buy,5"))
        .isEqualTo(read("type,tif,id,side,qty\nlimit,ioc,1,buy,5\nlimit,day,2,buy,5"));
  }

  @Test
  void obeysAStatedOrderInDatesWithPoints() {
    var monthFirst = new Dialect(null, null, Dialect.DateOrder.MDY, ZoneOffset.UTC);
    assertThat(read("time,id,side,qty\n03.02.2026,1,buy,5", monthFirst))
        .isEqualTo(read("time,id,side,qty\n2026-03-02,1,buy,5"));
  }

  @Test
  void passesOverATitleThatNamesAnAccountASymbolAndADate() {
    assertThat(read("Account,al,Symbol,ACME,Date,today\nid,side,qty\n1,buy,5"))
        .isEqualTo(read("\nid,side,qty\n1,buy,5"));
  }

  @Test
  void namesATypoInAHeaderThatHasSeveralAndInAShortHeading() {
    assertThatThrownBy(() -> read("Orders\nid,sdie,prce,quantiy\n1,buy,10,5"))
        .hasMessageStartingWith("line 2: unknown column \"sdie\"; did you mean side?");
    assertThatThrownBy(() -> read("id,side,price,qyt\n1,buy,10,5"))
        .hasMessageStartingWith("line 1: unknown column \"qyt\"; did you mean quantity?");
  }

  @Test
  void keepsControlCharactersOutOfMessages() {
    assertThatThrownBy(() -> read("id,side,quantity\n1,a\033[2J,5\n"))
        .hasMessageEndingWith("found \"a\\u001b[2J\"");
  }

  @Test
  void boundsCellsAndRows() {
    assertThatThrownBy(() -> read("id,side,quantity\n" + "x".repeat(257) + ",buy,1"))
        .hasMessageStartingWith("line 2, column id: expected at most 256 characters");
    assertThatThrownBy(() -> read("id,side,quantity\n\"" + "1,buy,1\n".repeat(200_000)))
        .hasMessageStartingWith("line 2: the row runs past a million characters");
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}

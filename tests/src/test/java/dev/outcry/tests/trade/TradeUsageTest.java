package dev.outcry.tests.trade;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Run;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Mistakes that are found before any connection is made. */
class TradeUsageTest {
  private final Map<String, String> nowhere =
      Map.of("OUTCRY_SERVER", Cluster.freeAddresses(1).get(0));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          buy A 1                                    | give either --price or --market
          buy A 1 --price 1 --market                 | give either --price or --market
          buy A 1,000 --market                       | '1,000' is not a decimal
          buy A 1 --price 1e99999                    | is not a decimal
          buy A 1 --market --tif soon                | one of gtc, ioc, fok, day, gtd
          buy A 1 --price 1 --tif gtd                | --tif gtd needs --expire-at
          buy A 1 --price 1 --expire-at 2030-01-01   | neither a time such as
          buy A 1 --price 1 --idempotency-key k      | needs --id
          buy A 1 --market --account =x              | is not an account
          buy A --market                             | give either QUANTITY or --spend
          buy A 1 --spend 5                          | give either QUANTITY or --spend
          buy A --spend 5 --price 1                  | takes no --price
          deposit a USD 1e3 --id 1                   | '1e3' is not a decimal
          withdraw a USD 1,000 --id 1                | '1,000' is not a decimal
          deposit _a USD 1 --id 1                    | '_a' is not an account
          deposit a $ 1 --id 1                       | '$' is not an asset
          list-asset USD --scale 19                  | from 0 to 18
          fees A --clear --maker-fee-ppm 1           | give either --clear or new rates
          sell $A 1 --market                         | is not a symbol
          cancel A 18446744073709551616              | is not an order id
          amend A 1                                  | give --price, --quantity
          book A --levels 0                          | from 1 to 10000
          phase A lunch                              | one of open, halt, auction, close
          history                                    | say order, orders, fills
          history fills --from 01/02/2027            | --from "01/02/2027" is ambiguous
          history fills --to soon                    | --to "soon" is not a time
          history fills --time-zone IST              | 'IST' is not a time zone
          history fills --limit 0                    | --limit must be 1 or more
          history fills --all-accounts               | --all-accounts needs --symbol
          history ledger --all-accounts --account a  | give either --account or --all-accounts
          history trades A --from-id 0               | --from-id must be 1 or more
          history candles A --interval 25h           | '25h' is not an interval
          statement a --from 2027-02 --to 2027-01-31 | --from 2027-02 is after --to 2027-01-31
          statement a --from now --to 1h             | --from now is after --to 1h
          quote A --server 127.0.0.1                 | is HOST:PORT, not '127.0.0.1'
          quote A --server 127.0.0.1:99999           | is HOST:PORT
          """)
  void wrongUsageGetsOneLine(String command, String cause) {
    assertThat(Run.outcryWith(nowhere, (Object[]) command.split(" ")).errorLine(2)).contains(cause);
  }

  @Test
  void anAbsentExchangeGetsOneLine() {
    assertThat(Run.outcryWith(nowhere, "instruments").errorLine(1))
        .isEqualTo(
            "outcry: cannot reach an exchange at "
                + nowhere.get("OUTCRY_SERVER")
                + "; is it running?");
  }
}

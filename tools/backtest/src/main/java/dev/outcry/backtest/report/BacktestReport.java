package dev.outcry.backtest.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import dev.outcry.backtest.BacktestResult;
import dev.outcry.backtest.BacktestResult.Moment;
import dev.outcry.replay.print.TextTable;
import dev.outcry.wire.Printable;
import java.io.IOException;
import java.net.URL;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes a result as text or as HTML. Text that came from the user is escaped in both. */
public final class BacktestReport {
  private final Map<String, String> facts = new LinkedHashMap<>();
  private final BacktestResult result;

  /**
   * Prepares both forms.
   *
   * @param setting names and values that say what was run, in order
   */
  public BacktestReport(Map<String, String> setting, BacktestResult result) {
    this.result = result;
    List<Moment> history = result.history();
    setting.forEach((name, value) -> facts.put(name, Printable.escape(value)));
    facts.put(
        "fee rates",
        "maker %s ppm, taker %s ppm"
            .formatted(result.terms().getMakerFeePpm(), result.terms().getTakerFeePpm()));
    facts.put("symbol", result.terms().getSymbol());
    facts.put("period", time(history.get(0)) + " to " + time(history.get(history.size() - 1)));
    BacktestResult.Unfinished unfinished = result.unfinished();
    if (unfinished != null) {
      facts.put("outcome", "not finished: " + unfinished.what());
    }
  }

  public String text() {
    StringBuilder text = new StringBuilder();
    facts.forEach((name, value) -> text.append("%-10s%s".formatted(name, value)).append('\n'));
    result.tables().forEach(section -> text.append('\n').append(TextTable.align(section)));
    return text.toString();
  }

  /** One page, with no script and nothing to fetch. */
  public String html() throws IOException {
    URL style = Resources.getResource(BacktestReport.class, "report.css");
    StringBuilder body = new StringBuilder("<dl>");
    facts.forEach((name, value) -> body.append(tag("dt", name)).append(tag("dd", value)));
    body.append("</dl>\n<div class=\"figures\">\n");
    result.tables().forEach(section -> body.append(table(section)));
    body.append("</div>\n").append(charts()).append(fills());
    String title = escape("Backtest of " + result.terms().getSymbol());
    return """
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>%s</title>
        <style>
        %s</style>
        <h1>%s</h1>
        %s</html>
        """
        .formatted(title, Resources.toString(style, UTF_8), title, body);
  }

  private String charts() {
    List<Moment> history = result.history();
    return new Chart("Price", history)
            .line("without", "without the strategy", Moment::without)
            .line("with", "with it", Moment::with)
            .dots("buy", "buys", Moment::boughtAt)
            .dots("sell", "sales", Moment::soldAt)
            .svg()
        + new Chart("Position", history).line("with", "", Moment::position).svg()
        + new Chart("Net profit", history).line("with", "", Moment::profit).svg()
        + new Chart("Impact: the price with the strategy, less the price without", history)
            .line("with", "", Moment::gap)
            .svg();
  }

  private String fills() {
    List<List<String>> rows = new ArrayList<>(List.of(FillRows.HEADINGS));
    result.firstFills().forEach(fill -> rows.add(FillRows.cells(fill)));
    long all = result.fills();
    String title =
        all > BacktestResult.LISTED_FILLS
            ? "The first " + BacktestResult.LISTED_FILLS + " of " + all + " fills"
            : "Fills";
    return all == 0 ? tag("h2", "No fills") : tag("h2", title) + table(rows);
  }

  private static String table(List<List<String>> rows) {
    StringBuilder table = new StringBuilder("<table>\n");
    for (int i = 0; i < rows.size(); i++) {
      String kind = i == 0 ? "th" : "td";
      table.append("<tr>");
      rows.get(i).forEach(cell -> table.append(tag(kind, cell)));
      table.append("</tr>\n");
    }
    return table.append("</table>\n").toString();
  }

  private static String tag(String name, String text) {
    return "<" + name + ">" + escape(text) + "</" + name + ">";
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  private static Instant time(Moment moment) {
    return Instant.EPOCH.plusNanos(moment.timeNs());
  }
}

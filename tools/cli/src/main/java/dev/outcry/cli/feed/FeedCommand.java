package dev.outcry.cli.feed;

import dev.outcry.cli.Subcommand;
import dev.outcry.cli.trade.Arguments;
import dev.outcry.cli.trade.ServerOptions;
import dev.outcry.client.OutcryException;
import dev.outcry.client.feed.FeedReader;
import dev.outcry.client.feed.FeedSettings;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Trade;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "feed",
    description = "Print the public trades or book topic from Kafka.",
    footer = "%nExample: outcry feed trades --from-beginning --until-end > trades.csv")
public final class FeedCommand extends Subcommand implements Runnable {
  private enum Topic {
    TRADES,
    BOOK
  }

  private static final Duration TIMEOUT = Duration.ofSeconds(15);

  @Parameters(
      index = "0",
      paramLabel = "trades|book",
      description = "Every trade, or the book's deltas and snapshots.")
  private Topic topic = Topic.TRADES;

  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      defaultValue = "127.0.0.1:7792",
      description = "The Kafka brokers. Default: ${DEFAULT-VALUE}.")
  private String bootstrap = "";

  @Option(names = "--from-beginning", description = "Start at the oldest record, not at the next.")
  private boolean fromBeginning;

  @Option(names = "--until-end", description = "Stop at the present end, and do not follow.")
  private boolean untilEnd;

  @Option(
      names = "--symbol",
      paramLabel = "SYMBOL",
      split = ",",
      converter = Arguments.Symbol.class,
      description = "Print only these instruments.")
  private Set<String> symbols = Set.of();

  @Option(names = "--json", description = "Print JSON lines, not CSV.")
  private boolean json;

  @Mixin private KafkaConfigOption config;

  @Override
  public void run() {
    FeedSettings settings =
        new FeedSettings(bootstrap, config.properties(), fromBeginning, untilEnd, TIMEOUT);
    FeedFormat format = json ? FeedFormat.JSON : FeedFormat.CSV;
    try {
      if (topic == Topic.TRADES) {
        print(
            FeedReader.trades(settings), FeedFormat.TRADE_COLUMNS, Trade::getSymbol, format::write);
      } else {
        print(
            FeedReader.book(settings),
            FeedFormat.BOOK_COLUMNS,
            BookUpdate::getSymbol,
            format::write);
      }
    } catch (OutcryException e) {
      throw ServerOptions.classify(e);
    }
  }

  private <T> void print(
      FeedReader<T> reader,
      String columns,
      Function<T, String> symbol,
      BiConsumer<T, StringBuilder> writer) {
    PrintWriter out = out();
    try (reader) {
      if (!json) {
        out.append(columns).append('\n');
      }
      // checkError also flushes, and stops a live feed whose reader has gone.
      while (!out.checkError() && !reader.isAtEnd()) {
        StringBuilder lines = new StringBuilder();
        for (T message : reader.poll()) {
          if (symbols.isEmpty() || symbols.contains(symbol.apply(message))) {
            writer.accept(message, lines);
          }
        }
        out.append(lines);
      }
      if (reader.wasHeldBack()) {
        err().println("outcry: stopped at a transaction that is still open");
      }
    }
  }
}

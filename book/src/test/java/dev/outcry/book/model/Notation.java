package dev.outcry.book.model;

import static dev.outcry.book.OrderBook.NONE;

import dev.outcry.book.Allocation;
import dev.outcry.book.BookRules;
import dev.outcry.book.Phase;
import dev.outcry.book.SelfTradePrevention;
import dev.outcry.book.Side;
import dev.outcry.book.TimeInForce;
import java.util.Locale;

/** Commands and events as the rule tests and docs/reference/rules.md write them. */
final class Notation {
  private Notation() {}

  static BookRules rules(CommandTokens words) {
    BookRules plain = BookRules.of(words.number("tick", 1), words.number("lot", 1));
    return plain
        .withPriceRange(words.number("min_price", plain.minPrice()), plain.maxPrice())
        .withQuantityRange(plain.minQuantity(), words.number("max_quantity", plain.maxQuantity()))
        .withMaxNotional(words.number("max_notional", plain.maxNotional()))
        .withReferencePrice(words.number("reference", NONE))
        .withPriceBand(words.number("band", 0))
        .withAllocation(words.oneOf(Allocation.class, Allocation.PRICE_TIME));
  }

  static BookCommand command(CommandTokens words) {
    Long time = words.number("time");
    if (time != null) {
      return BookCommand.advanceTo(time);
    }
    String verb = words.next();
    return switch (verb) {
      case "open", "halt", "auction", "close" ->
          BookCommand.setPhase(Phase.valueOf(verb.toUpperCase(Locale.ROOT)));
      case "cancel_all" ->
          BookCommand.cancelAll(account(words.next()), words.oneOf(Side.class, null));
      case "limit" ->
          BookCommand.limitAccount(
              account(words.next()), (int) words.number("orders", 0), words.number("position", 0));
      case "cancel", "reduce", "amend", "replace" -> change(verb, words.next(), words);
      default -> place(verb, words);
    };
  }

  private static BookCommand place(String name, CommandTokens words) {
    Long bought = words.number("buy");
    return new BookCommand.Place(
        account(name),
        id(name),
        bought != null ? Side.BUY : Side.SELL,
        words.has("market"),
        words.number("at", NONE),
        bought != null ? bought : words.number("sell"),
        words.oneOf(TimeInForce.class, TimeInForce.GTC),
        words.number("until", NONE),
        words.number("display", 0),
        words.number("stop", NONE),
        words.has("post_only"),
        words.oneOf(SelfTradePrevention.class, SelfTradePrevention.NONE));
  }

  private static BookCommand change(String verb, String name, CommandTokens words) {
    boolean replace = verb.equals("replace");
    return switch (verb) {
      case "cancel" -> new BookCommand.Cancel(account(name), id(name));
      case "reduce" -> new BookCommand.Reduce(account(name), id(name), words.number("by"));
      default ->
          new BookCommand.Change(
              replace,
              account(name),
              id(name),
              replace ? words.oneOf(Side.class, null) : null,
              words.number("at"),
              words.number(replace ? "open" : "total"),
              words.number("display"),
              words.number("stop"));
    };
  }

  private static int account(String name) {
    return name.charAt(0) - 'A';
  }

  private static long id(String name) {
    return Long.parseLong(name.substring(1));
  }

  static String describe(BookEvent event) {
    if (event instanceof BookEvent.Accepted) {
      return "accepted";
    } else if (event instanceof BookEvent.Changed e) {
      return e.order().name() + " has " + e.order().open() + " open";
    } else if (event instanceof BookEvent.Triggered e) {
      return e.order().name() + " triggered";
    } else if (event instanceof BookEvent.Ended e) {
      return e.order().name() + " " + CommandTokens.lowerCase(e.reason());
    } else if (event instanceof BookEvent.Traded e) {
      String form =
          switch (e.aggressor()) {
            case BUY -> "%1$s buys %3$s at %4$s from %2$s";
            case SELL -> "%2$s sells %3$s at %4$s to %1$s";
            case AUCTION -> "%1$s and %2$s cross %3$s at %4$s";
          };
      return form.formatted(e.buy().name(), e.sell().name(), e.quantity(), e.price());
    }
    var shown = (BookEvent.Shown) event;
    return "%s %s shows %s"
        .formatted(shown.side() == Side.BUY ? "bid" : "ask", shown.price(), shown.levelQuantity());
  }

  static String describe(OrderState resting) {
    long reserve = resting.open() - resting.shown();
    return "%s %s %s%s at %s"
        .formatted(
            resting.name(),
            resting.side() == Side.BUY ? "bids" : "asks",
            resting.shown(),
            reserve > 0 ? "+" + reserve : "",
            resting.price());
  }
}

package dev.outcry.replay.run;

import static dev.outcry.wire.Printable.quote;

import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.v1.Order;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import java.util.HashMap;
import java.util.Map;

/** Remembers one symbol's text ids while their orders are live or their requests unanswered. */
final class TextIds {
  private record Key(String account, long number) {}

  private static final class Name {
    final String text;
    int unanswered;
    boolean live;

    Name(String text) {
      this.text = text;
    }
  }

  private final Map<Key, Name> names = new HashMap<>();

  /**
   * Keeps an id for a request that is about to be sent.
   *
   * @throws UnreadableInputException if another id in use has the same number
   */
  void hold(String account, long number, String text, long line) {
    if (IdNumbers.mayBeText(number)) {
      Name name = names.computeIfAbsent(new Key(account, number), key -> new Name(text));
      if (!name.text.equals(text)) {
        throw new UnreadableInputException(
            line,
            "the ids %s and %s map to one number; rename either"
                .formatted(quote(name.text), quote(text)));
      }
      name.unanswered++;
    }
  }

  /** The request has its outcome. */
  void release(String account, long number) {
    if (IdNumbers.mayBeText(number)) {
      names.computeIfPresent(
          new Key(account, number),
          (key, name) -> --name.unanswered > 0 || name.live ? name : null);
    }
  }

  void follow(Report report) {
    Order order = report.getOrder();
    if (IdNumbers.mayBeText(order.getOrderId())) {
      names.computeIfPresent(
          new Key(order.getAccount(), order.getOrderId()),
          (key, name) -> {
            name.live = report.getType() != ReportType.REPORT_TYPE_ENDED;
            return name.unanswered > 0 || name.live ? name : null;
          });
    }
  }

  String idOf(Order order) {
    Name name = names.get(new Key(order.getAccount(), order.getOrderId()));
    return name != null ? name.text : IdNumbers.spell(order.getOrderId());
  }

  int size() {
    return names.size();
  }
}

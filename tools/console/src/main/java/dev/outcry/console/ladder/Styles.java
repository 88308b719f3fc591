package dev.outcry.console.ladder;

import org.jline.utils.AttributedStyle;

/** The ladder's colours. Whatever a colour shows is also said in text, for those without it. */
final class Styles {
  static final AttributedStyle PLAIN = AttributedStyle.DEFAULT;
  static final AttributedStyle STRONG = PLAIN.bold();
  static final AttributedStyle QUIET = PLAIN.faint();
  static final AttributedStyle BUY = PLAIN.foreground(AttributedStyle.GREEN);
  static final AttributedStyle SELL = PLAIN.foreground(AttributedStyle.RED);
  static final AttributedStyle ALARM = STRONG.foreground(AttributedStyle.YELLOW);

  private Styles() {}
}

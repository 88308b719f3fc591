package dev.outcry.backtest.report;

import com.google.errorprone.annotations.FormatMethod;
import dev.outcry.backtest.BacktestResult.Moment;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Draws values over time as inline SVG. Its labels are constants, so they are not escaped. */
final class Chart {
  private static final int LEFT = 80;
  private static final int RIGHT = 1080;
  private static final int TOP = 10;
  private static final int BOTTOM = 190;
  private static final int TIME_LABELS = 5;
  private static final int VALUE_STEPS = 4;

  private record Series(
      String style, String name, boolean joined, Function<Moment, @Nullable BigDecimal> value) {}

  private final String title;
  private final List<Moment> moments;
  private final List<Series> all = new ArrayList<>();
  private final StringBuilder out = new StringBuilder();
  private final long startNs;
  private final long spanNs;
  private double low;
  private double high;

  Chart(String title, List<Moment> moments) {
    this.title = title;
    this.moments = moments;
    startNs = moments.get(0).timeNs();
    spanNs = Math.max(1, moments.get(moments.size() - 1).timeNs() - startNs);
  }

  Chart line(String style, String name, Function<Moment, @Nullable BigDecimal> value) {
    all.add(new Series(style, name, true, value));
    return this;
  }

  Chart dots(String style, String name, Function<Moment, @Nullable BigDecimal> value) {
    all.add(new Series(style, name, false, value));
    return this;
  }

  /** Call once. */
  String svg() {
    write("<h2>%s", title);
    for (Series series : all) {
      if (!series.name().isEmpty()) {
        write(" <span class=\"key %s\">%s</span>", series.style(), series.name());
      }
    }
    write("</h2>\n<svg viewBox=\"0 0 1100 215\" role=\"img\" aria-label=\"%s\">", title);
    valueAxis();
    timeAxis();
    all.forEach(this::draw);
    return out.append("</svg>\n").toString();
  }

  /** Sets the range, to whole steps of 1, 2 or 5 times a power of ten. */
  private void valueAxis() {
    DoubleSummaryStatistics values =
        all.stream()
            .flatMap(series -> moments.stream().map(series.value()))
            .filter(Objects::nonNull)
            .mapToDouble(BigDecimal::doubleValue)
            .summaryStatistics();
    double least = values.getCount() == 0 ? 0 : values.getMin();
    double most = values.getCount() == 0 ? 0 : values.getMax();
    double range = most > least ? most - least : 1;
    double rough = Math.max(range, Math.abs(most) * 1e-12) / VALUE_STEPS;
    int power = (int) Math.floor(Math.log10(rough));
    double leading = rough / Math.pow(10, power);
    BigDecimal step =
        BigDecimal.valueOf(leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10, -power);
    long first = (long) Math.floor(least / step.doubleValue());
    long last = Math.max(first + 1, (long) Math.ceil(most / step.doubleValue()));
    low = step.doubleValue() * (double) first;
    high = step.doubleValue() * (double) last;
    for (long i = first; i <= last; i++) {
      BigDecimal value = step.stripTrailingZeros().multiply(BigDecimal.valueOf(i));
      write("<path class=\"grid\" d=\"M%d %.1fH%d\"/>", LEFT, y(value), RIGHT);
      label(LEFT - 8, y(value) + 4, "end", value.toPlainString());
    }
  }

  private void timeAxis() {
    Duration span = Duration.ofNanos(spanNs);
    String pattern =
        span.toDays() > 0 ? "MMM d HH:mm" : span.toMinutes() > 0 ? "HH:mm:ss" : "HH:mm:ss.SSS";
    var format = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).withZone(ZoneOffset.UTC);
    for (int i = 0; i <= TIME_LABELS; i++) {
      long timeNs = startNs + span.multipliedBy(i).dividedBy(TIME_LABELS).toNanos();
      String text = format.format(Instant.EPOCH.plusNanos(timeNs));
      boolean last = i == TIME_LABELS;
      label(x(timeNs), BOTTOM + 20, last ? "end" : "middle", last ? text + " UTC" : text);
    }
  }

  // A value holds until the next one, so a line goes in steps.
  private void draw(Series series) {
    write("<path class=\"%s %s\" d=\"", series.joined() ? "line" : "dots", series.style());
    boolean begun = false;
    for (Moment moment : moments) {
      BigDecimal value = series.value().apply(moment);
      if (value != null && begun) {
        write("H%.1fV%.1f", x(moment.timeNs()), y(value));
      } else if (value != null) {
        write("M%.1f %.1fh0", x(moment.timeNs()), y(value));
        begun = series.joined();
      }
    }
    write("\"/>");
  }

  private void label(double x, double y, String anchor, String text) {
    write("<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>", x, y, anchor, text);
  }

  private double x(long timeNs) {
    return LEFT + (RIGHT - LEFT) * ((double) (timeNs - startNs) / (double) spanNs);
  }

  private double y(BigDecimal value) {
    return BOTTOM - (BOTTOM - TOP) * (value.doubleValue() - low) / (high - low);
  }

  @FormatMethod
  private void write(String format, Object... values) {
    out.append(String.format(Locale.ROOT, format, values));
  }
}

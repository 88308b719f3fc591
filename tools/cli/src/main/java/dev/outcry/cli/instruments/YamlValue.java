package dev.outcry.cli.instruments;

import com.google.protobuf.ProtocolMessageEnum;
import dev.outcry.cli.Failure;
import dev.outcry.cli.trade.Arguments;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** One value in the file. It knows its name and place, so that every mistake can cite them. */
record YamlValue(String file, String name, Node node) {
  private static final int MAX_TEXT_LENGTH = 80;
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?([0-9][0-9_]*\\.?[0-9_]*|\\.[0-9]+)([eE][-+]?[0-9]{1,2})?");

  static String place(String file, Optional<Mark> mark) {
    return file
        + mark.map(at -> ", line " + (at.getLine() + 1) + ", column " + (at.getColumn() + 1))
            .orElse("");
  }

  Failure mistake(String cause) {
    return Failure.usage(place(file, node.getStartMark()) + ": " + cause);
  }

  boolean isList() {
    return node instanceof SequenceNode;
  }

  List<YamlValue> items(String itemName) {
    if (!(node instanceof SequenceNode list)) {
      throw mistake(name + " must be a list");
    }
    return list.getValue().stream().map(item -> new YamlValue(file, itemName, item)).toList();
  }

  /** Refuses an unknown name, or a misspelt limit would silently mean no limit. */
  Mapping mapping(List<String> known) {
    if (!(node instanceof MappingNode mapping)) {
      throw mistake(name + " must hold names and values, such as '" + known.get(0) + ": ...'");
    }
    Map<String, YamlValue> byName = new HashMap<>();
    for (NodeTuple entry : mapping.getValue()) {
      var key = new YamlValue(file, "a name", entry.getKeyNode());
      String term = key.text();
      if (!known.contains(term)) {
        throw key.mistake("'" + term + "' is not one of: " + String.join(", ", known));
      }
      if (byName.put(term, new YamlValue(file, term, entry.getValueNode())) != null) {
        throw key.mistake(term + " is given twice");
      }
    }
    return new Mapping(this, byName);
  }

  String text() {
    if (!(node instanceof ScalarNode scalar)) {
      throw mistake(name + " must be a single value");
    }
    String text = scalar.getValue().strip();
    if (text.isEmpty() || (scalar.isPlain() && (text.equals("null") || text.equals("~")))) {
      throw mistake(name + " has no value");
    }
    if (text.length() > MAX_TEXT_LENGTH) {
      throw mistake(name + " is longer than " + MAX_TEXT_LENGTH + " characters");
    }
    return text;
  }

  BigDecimal decimal() {
    if (!DECIMAL.matcher(text()).matches()) {
      throw isNot("a decimal such as 1000.25, with no comma or unit");
    }
    return new BigDecimal(text().replace("_", ""));
  }

  /** The value as a count of 10^-scale. */
  long units(int scale) {
    BigDecimal units = decimal().movePointRight(scale).stripTrailingZeros();
    if (units.scale() > 0) {
      throw isNot(scale == 0 ? "a whole number" : "a number with at most " + scale + " decimals");
    }
    try {
      return units.longValueExact();
    } catch (ArithmeticException e) {
      throw isNot(
          "at most " + BigDecimal.valueOf(Long.MAX_VALUE, scale).toPlainString() + " in size");
    }
  }

  int integer(int least, int most) {
    long value = units(0);
    if (value < least || value > most) {
      throw isNot("from " + least + " to " + most);
    }
    return (int) value;
  }

  <E extends Enum<E> & ProtocolMessageEnum> E oneOf(Class<E> type) {
    Map<String, E> choices = Arguments.choices(type);
    E choice = choices.get(text().toLowerCase(Locale.ROOT).replace('-', '_'));
    if (choice == null) {
      throw isNot("one of " + String.join(", ", new TreeSet<>(choices.keySet())));
    }
    return choice;
  }

  Failure isNot(String expected) {
    return mistake(name + " must be " + expected + ", not '" + text() + "'");
  }

  /** A mapping in the file, whose names have been checked. */
  record Mapping(YamlValue whole, Map<String, YamlValue> byName) {
    Optional<YamlValue> optional(String name) {
      return Optional.ofNullable(byName.get(name));
    }

    YamlValue required(String name) {
      return optional(name)
          .orElseThrow(() -> whole.mistake(whole.name() + " needs '" + name + "'"));
    }
  }
}

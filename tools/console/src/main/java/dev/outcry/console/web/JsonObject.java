package dev.outcry.console.web;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.StringValue;
import com.google.protobuf.util.JsonFormat;
import java.util.Collection;
import java.util.StringJoiner;

/** A JSON object of API messages. Protobuf's mapping writes 64-bit numbers as exact strings. */
final class JsonObject {
  private static final JsonFormat.Printer PRINTER =
      JsonFormat.printer().alwaysPrintFieldsWithNoPresence().omittingInsignificantWhitespace();

  private final StringJoiner members = new StringJoiner(",", "{", "}");

  static String print(Message message) {
    try {
      return PRINTER.print(message);
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Adds the fields of a message as members of this object. It must print at least one. */
  JsonObject putFields(Message message) {
    String object = print(message);
    members.add(object.substring(1, object.length() - 1));
    return this;
  }

  JsonObject put(String name, Message value) {
    return add(name, print(value));
  }

  JsonObject put(String name, Collection<? extends Message> values) {
    var array = new StringJoiner(",", "[", "]");
    values.forEach(value -> array.add(print(value)));
    return add(name, array.toString());
  }

  JsonObject put(String name, String value) {
    return put(name, StringValue.of(value));
  }

  JsonObject put(String name, int value) {
    return add(name, Integer.toString(value));
  }

  JsonObject put(String name, boolean value) {
    return add(name, Boolean.toString(value));
  }

  private JsonObject add(String name, String json) {
    members.add('"' + name + "\":" + json);
    return this;
  }

  @Override
  public String toString() {
    return members.toString();
  }
}

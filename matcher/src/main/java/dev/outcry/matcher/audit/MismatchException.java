package dev.outcry.matcher.audit;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Something was published that the command log does not lead to. It ends a partition's audit. */
final class MismatchException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int SHOWN_CHARS = 200;

  MismatchException(String message) {
    super(message);
  }

  MismatchException(ConsumerRecord<?, ?> record, String fault) {
    super(RecordRange.place(record) + ": " + fault);
  }

  /** Names the first field in which a record's key or value is not what it should be. */
  static String between(Message expected, byte @Nullable [] found) {
    try {
      return found == null
          ? "it is empty"
          : between("", expected, expected.getParserForType().parseFrom(found));
    } catch (InvalidProtocolBufferException e) {
      return "it cannot be read";
    }
  }

  private static String between(String path, Object expected, Object found) {
    if (expected instanceof Message ours && found instanceof Message theirs) {
      for (FieldDescriptor field : ours.getDescriptorForType().getFields()) {
        if (!ours.getField(field).equals(theirs.getField(field))) {
          String name = path.isEmpty() ? field.getName() : path + "." + field.getName();
          return between(name, ours.getField(field), theirs.getField(field));
        }
      }
      return "its bytes differ" + (path.isEmpty() ? "" : " in " + path);
    }
    if (expected instanceof List<?> ours && found instanceof List<?> theirs) {
      for (int i = 0; i < Math.min(ours.size(), theirs.size()); i++) {
        if (!ours.get(i).equals(theirs.get(i))) {
          return between(path + "[" + i + "]", ours.get(i), theirs.get(i));
        }
      }
      return between("the number of " + path, ours.size(), theirs.size());
    }
    return "%s is %s where the log gives %s".formatted(path, shown(found), shown(expected));
  }

  private static String shown(Object value) {
    String text = value.toString();
    return TextFormat.escapeBytes(
        ByteString.copyFromUtf8(text.substring(0, Math.min(text.length(), SHOWN_CHARS))));
  }
}

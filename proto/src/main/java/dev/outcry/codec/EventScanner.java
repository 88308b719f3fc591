package dev.outcry.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.UnsafeByteOperations;
import com.google.protobuf.WireFormat;
import dev.outcry.codec.EventSlicer.Reply;
import dev.outcry.codec.EventSlicer.Reports;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Walks through an encoded {@link EventBatch}, reading only as much of each report and outcome as
 * it takes to route and count it. Fields must be in order, as a matcher writes them.
 */
abstract class EventScanner {
  private final byte[] bytes;
  private final CodedInputStream in;

  // The byte ranges of the current run of reports, and of their account's name.
  private int runFrom;
  private int runTo;
  private int runCount;
  private int accountFrom;
  private int accountTo;

  EventScanner(byte[] bytes) {
    this.bytes = bytes;
    in = CodedInputStream.newInstance(bytes);
  }

  /** Takes one symbol's events. The value is the field without its tag and length. */
  abstract void market(ByteString value, int from, int to) throws IOException;

  abstract void reports(Reports reports, int from, int to);

  abstract void reply(Reply reply, int from, int to);

  /** Passes on each part in turn, with the range of bytes that its fields take. */
  final void scan() throws IOException {
    while (!in.isAtEnd()) {
      int from = position();
      int tag = in.readTag();
      switch (WireFormat.getTagFieldNumber(tag)) {
        case EventBatch.MARKETS_FIELD_NUMBER -> {
          int to = readEnd();
          market(slice(position(), to), from, to);
          skipTo(to);
        }
        case EventBatch.REPORTS_FIELD_NUMBER -> readReport(from);
        case EventBatch.ANSWERS_FIELD_NUMBER -> {
          endRun();
          Reply reply = readAnswer();
          reply(reply, from, position());
        }
        default -> in.skipField(tag);
      }
    }
    endRun();
  }

  private void readReport(int from) throws IOException {
    int to = readEnd();
    boolean named =
        seek(Report.ORDER_FIELD_NUMBER, to) && seek(Order.ACCOUNT_FIELD_NUMBER, readEnd());
    int nameTo = named ? readEnd() : position();
    int nameFrom = position();
    if (nameTo < nameFrom || nameTo > to) {
      throw new IOException("an account runs past its report");
    }
    if (from != runTo || !Arrays.equals(bytes, nameFrom, nameTo, bytes, accountFrom, accountTo)) {
      endRun();
      runFrom = from;
      accountFrom = nameFrom;
      accountTo = nameTo;
    }
    skipTo(to);
    runTo = to;
    runCount++;
  }

  private void endRun() {
    if (runCount > 0) {
      String account = new String(bytes, accountFrom, accountTo - accountFrom, UTF_8);
      reports(new Reports(account, runCount, slice(runFrom, runTo)), runFrom, runTo);
      runCount = 0;
    }
  }

  private Reply readAnswer() throws IOException {
    int to = readEnd();
    int from = position();
    List<RejectReason> rejections = new ArrayList<>();
    int count = 0;
    int outcomesFrom = to;
    int outcomesTo = to;
    while (position() < to) {
      int fieldFrom = position();
      int tag = in.readTag();
      if (WireFormat.getTagFieldNumber(tag) == Answer.OUTCOMES_FIELD_NUMBER) {
        outcomesFrom = count++ == 0 ? fieldFrom : outcomesFrom;
        outcomesTo = readEnd();
        if (seek(Outcome.REJECT_REASON_FIELD_NUMBER, outcomesTo)) {
          RejectReason reason = RejectReason.forNumber(in.readEnum());
          rejections.add(Objects.requireNonNullElse(reason, RejectReason.UNRECOGNIZED));
        }
        skipTo(outcomesTo);
      } else {
        in.skipField(tag);
      }
    }
    skipTo(to);
    Answer answer =
        Answer.newBuilder()
            .mergeFrom(bytes, from, outcomesFrom - from)
            .mergeFrom(bytes, outcomesTo, to - outcomesTo)
            .build();
    return new Reply(answer, count, rejections, slice(outcomesFrom, outcomesTo));
  }

  /** Moves to a field's value, or returns false if it is not there before the message's end. */
  private boolean seek(int field, int end) throws IOException {
    while (position() < end) {
      int tag = in.readTag();
      int found = WireFormat.getTagFieldNumber(tag);
      if (found >= field) {
        return found == field;
      }
      in.skipField(tag);
    }
    return false;
  }

  /** Reads a value's length, and returns where the value ends. */
  private int readEnd() throws IOException {
    int length = in.readRawVarint32();
    if (length < 0 || length > bytes.length - position()) {
      throw new IOException("a value runs past the record's end");
    }
    return position() + length;
  }

  private void skipTo(int position) throws IOException {
    in.skipRawBytes(position - position());
  }

  private int position() {
    return in.getTotalBytesRead();
  }

  private ByteString slice(int from, int to) {
    return UnsafeByteOperations.unsafeWrap(bytes, from, to - from);
  }
}

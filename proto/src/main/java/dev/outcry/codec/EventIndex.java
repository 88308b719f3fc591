package dev.outcry.codec;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.UnsafeByteOperations;
import com.google.protobuf.WireFormat;
import dev.outcry.codec.EventSlicer.Reply;
import dev.outcry.codec.EventSlicer.Reports;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.MarketEvents;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Whom each part of an encoded {@link EventBatch} concerns, so that it is scanned once for all. */
public final class EventIndex extends EventScanner {
  /** Says which parts one reader needs. */
  public interface Filter {
    boolean wantsSymbol(String symbol);

    boolean wantsAccount(String account);

    boolean wantsAnswer(Answer answer);
  }

  private record Part(int from, int to, Predicate<Filter> wanted) {}

  private final byte[] batch;
  private final List<Part> parts = new ArrayList<>();

  public EventIndex(byte[] batch) throws IOException {
    super(batch);
    this.batch = batch;
    scan();
  }

  /** Returns the batch without the parts that a reader does not need. */
  public ByteString select(Filter filter) {
    List<ByteString> kept = new ArrayList<>();
    int from = 0;
    int to = 0;
    for (Part part : parts) {
      if (part.wanted.test(filter)) {
        if (part.from != to) {
          kept.add(UnsafeByteOperations.unsafeWrap(batch, from, to - from));
          from = part.from;
        }
        to = part.to;
      }
    }
    kept.add(UnsafeByteOperations.unsafeWrap(batch, from, to - from));
    return ByteString.copyFrom(kept);
  }

  @Override
  void market(ByteString value, int from, int to) throws IOException {
    CodedInputStream fields = value.newCodedInput();
    boolean named =
        WireFormat.getTagFieldNumber(fields.readTag()) == MarketEvents.SYMBOL_FIELD_NUMBER;
    String symbol = named ? fields.readString() : "";
    parts.add(new Part(from, to, filter -> filter.wantsSymbol(symbol)));
  }

  @Override
  void reports(Reports reports, int from, int to) {
    parts.add(new Part(from, to, filter -> filter.wantsAccount(reports.account())));
  }

  @Override
  void reply(Reply reply, int from, int to) {
    parts.add(new Part(from, to, filter -> filter.wantsAnswer(reply.answer())));
  }
}

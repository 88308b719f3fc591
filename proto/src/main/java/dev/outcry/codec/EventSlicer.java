package dev.outcry.codec;

import com.google.protobuf.ByteString;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.v1.RejectReason;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Splits an encoded {@link EventBatch} into the parts that a gateway passes on. */
public final class EventSlicer extends EventScanner {
  /** Consecutive reports of one account, encoded as fields of a {@code StreamOrdersResponse}. */
  public record Reports(String account, int count, ByteString encoded) {}

  /**
   * An answer, and apart from it its outcomes, encoded as fields of a {@code StreamOrdersResponse}.
   *
   * @param count the number of outcomes
   * @param rejections the reason of each outcome that is a rejection
   */
  public record Reply(
      Answer answer, int count, List<RejectReason> rejections, ByteString outcomes) {}

  public final List<MarketEvents> markets = new ArrayList<>();
  public final List<Reports> reports = new ArrayList<>();
  public final List<Reply> replies = new ArrayList<>();

  public EventSlicer(byte[] bytes) throws IOException {
    super(bytes);
    scan();
  }

  @Override
  void market(ByteString value, int from, int to) throws IOException {
    markets.add(MarketEvents.parseFrom(value));
  }

  @Override
  void reports(Reports run, int from, int to) {
    reports.add(run);
  }

  @Override
  void reply(Reply reply, int from, int to) {
    replies.add(reply);
  }
}

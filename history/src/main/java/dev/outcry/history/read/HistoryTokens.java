package dev.outcry.history.read;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import dev.outcry.history.RecordedPosition;
import dev.outcry.log.v1.HistoryMark;
import dev.outcry.v1.HistoryQuery;
import io.grpc.Status;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.zip.CRC32C;

/** A page token is a {@link HistoryMark} in URL-safe base64. It grants no access by itself. */
final class HistoryTokens {
  private HistoryTokens() {}

  static String token(HistoryMark mark) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(mark.toByteArray());
  }

  /** Returns the mark of a list that starts now. */
  static HistoryMark start(
      Message request, HistoryQuery query, DatabaseState state, boolean behind) {
    List<RecordedPosition> positions = state.positions;
    return HistoryMark.newBuilder()
        .addAllNextEntries(positions.stream().map(RecordedPosition::nextEntry).toList())
        .setLatestNs(positions.stream().mapToLong(RecordedPosition::timeNs).max().orElse(0))
        .setBeginsNs(state.beginsNs())
        .setOrigin(state.origin())
        .setRequest(checksum(request, query))
        .setBehind(behind)
        .build();
  }

  /** Reads the query's token, and fails unless the list can go on from it. */
  static HistoryMark resume(Message request, HistoryQuery query, DatabaseState state) {
    HistoryMark mark;
    try {
      mark = HistoryMark.parseFrom(Base64.getUrlDecoder().decode(query.getPageToken()));
    } catch (InvalidProtocolBufferException | IllegalArgumentException e) {
      mark = HistoryMark.getDefaultInstance();
    }
    List<RecordedPosition> positions = state.positions;
    if (mark.getRequest() != checksum(request, query)
        || mark.getNextEntriesCount() != positions.size()) {
      throw Status.INVALID_ARGUMENT
          .withDescription("page_token is not one that an earlier page of this request gave")
          .asRuntimeException();
    }
    for (int i = 0; i < positions.size(); i++) {
      if (mark.getOrigin() != state.origin()
          || mark.getNextEntries(i) > positions.get(i).nextEntry()) {
        throw Status.OUT_OF_RANGE
            .withDescription("the history has been rebuilt since the first page: start again")
            .asRuntimeException();
      }
    }
    return mark;
  }

  private static int checksum(Message request, HistoryQuery query) {
    HistoryQuery range =
        query.toBuilder().clearPageSize().clearPageToken().clearAllowBehind().build();
    var type = request.getDescriptorForType();
    CRC32C crc = new CRC32C();
    crc.update(type.getName().getBytes(StandardCharsets.UTF_8));
    crc.update(
        request.toBuilder().setField(type.findFieldByName("query"), range).build().toByteArray());
    return (int) crc.getValue();
  }
}

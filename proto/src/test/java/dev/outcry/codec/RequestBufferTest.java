package dev.outcry.codec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOrdersRequest;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class RequestBufferTest {
  @Test
  void protobufReadsEachRequestWithItsNewNumberAfterOlderOnesAreDropped() throws IOException {
    var buffer = new RequestBuffer();
    for (int number = 1; number <= 500; number++) {
      buffer.add(MessageFuzz.USUAL.get(0), number);
    }
    long from = buffer.end();
    var expected = StreamOrdersRequest.newBuilder();
    for (Request request : MessageFuzz.USUAL) {
      long start = buffer.end();
      long number = 501L + expected.getRequestsCount();
      buffer.add(request, number);
      expected.addRequests(request.toBuilder().setNumber(number));
      assertThat(buffer.decode(start, buffer.end()))
          .isEqualTo(request.toBuilder().clearNumber().build());
    }
    buffer.dropBefore(from);
    var message = new RequestBuffer();
    buffer.copy(from, buffer.end(), message);

    assertThat(StreamOrdersRequest.parseFrom(message.take())).isEqualTo(expected.build());
    assertThat(message.end()).isZero();
  }
}

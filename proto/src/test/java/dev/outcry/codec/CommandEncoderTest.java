package dev.outcry.codec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.Requests;
import dev.outcry.v1.Request;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandEncoderTest {
  @ParameterizedTest
  @CsvSource({"0, 0", "1, 0", "1, 2000", "200, 60000"})
  void writesTheBytesThatProtobufWrites(int copies, int leaseMs) {
    List<Request> requests =
        Collections.nCopies(copies, MessageFuzz.USUAL).stream().flatMap(List::stream).toList();
    List<EncodedRequest> encoded =
        requests.stream().map(each -> EncodedRequest.of(each, 0)).toList();
    Command head = Command.newBuilder().setSymbol("ACME").setNumber(7).build();
    Requests lease = Requests.newBuilder().setLeaseMs(leaseMs).setConnection(leaseMs).build();

    var whole = head.toBuilder().setRequests(lease.toBuilder().addAllRequests(requests));
    assertThat(CommandEncoder.encode(head, encoded, lease))
        .isEqualTo(CommandBatch.newBuilder().addCommands(whole).build().toByteString());
  }
}

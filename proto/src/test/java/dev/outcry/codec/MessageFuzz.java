package dev.outcry.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.outcry.v1.Amend;
import dev.outcry.v1.Cancel;
import dev.outcry.v1.MassCancel;
import dev.outcry.v1.Phase;
import dev.outcry.v1.Place;
import dev.outcry.v1.Reduce;
import dev.outcry.v1.Replace;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.wire.KnownFields;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/** The decoder accepts the same messages as generated code, and reads the same values. */
class MessageFuzz {
  static final List<Request> USUAL =
      Stream.of(
              request().setPlace(Place.newBuilder().setOrderId(-1).setPrice(-5).setPostOnly(true)),
              request().setCancel(Cancel.newBuilder().setOrderId(300)),
              request().setReduce(Reduce.newBuilder().setQuantity(-1)).setTag(-1),
              request().setAmend(Amend.newBuilder().setStopPrice(0)).setSymbol("B"),
              request().setReplace(Replace.newBuilder().setSide(Side.SIDE_SELL)).clearAccount(),
              request().setMassCancel(MassCancel.getDefaultInstance()))
          .map(Request.Builder::build)
          .toList();

  static StreamOrdersRequest sample() {
    return StreamOrdersRequest.newBuilder()
        .setOptions(StreamOptions.newBuilder().setResumable(true))
        .addAllRequests(USUAL)
        .addRequests(request().setSetPhase(Phase.PHASE_HALT))
        .addRequests(request().setAccount("Zoë"))
        .build();
  }

  static Stream<byte[]> seeds() {
    return Stream.of(sample().toByteArray());
  }

  @MethodSource("seeds")
  @FuzzTest
  void message(byte @NotNull [] bytes) throws IOException {
    compare(new OrderMessageDecoder(), bytes);
  }

  /** Returns whether the message was valid. */
  static boolean compare(OrderMessageDecoder reader, byte[] bytes) throws IOException {
    StreamOrdersRequest expected;
    try {
      expected = KnownFields.parse(StreamOrdersRequest.parser(), bytes, 0, bytes.length);
    } catch (InvalidProtocolBufferException e) {
      assertThatIOException().isThrownBy(() -> reader.read(ByteString.copyFrom(bytes)));
      return false;
    }
    OrderMessage read = reader.read(ByteString.copyFrom(bytes));
    assertThat(read.options()).isEqualTo(expected.getOptions());
    assertThat(read.requests()).hasSize(expected.getRequestsCount());
    for (int i = 0; i < expected.getRequestsCount(); i++) {
      Request request = expected.getRequests(i);
      EncodedRequest seen = read.requests().get(i);
      assertThat(Request.parseFrom(seen.encoded())).isEqualTo(request);
      assertThat(seen)
          .isEqualTo(
              new EncodedRequest(
                  request.getSymbol(),
                  request.getAccount(),
                  request.getTag(),
                  request.getNumber(),
                  request.hasSetPhase(),
                  seen.encoded(),
                  seen.bytes()));
    }
    return true;
  }

  private static Request.Builder request() {
    return Request.newBuilder().setSymbol("ACME").setAccount("ann").setTag(9).setNumber(70_000);
  }
}

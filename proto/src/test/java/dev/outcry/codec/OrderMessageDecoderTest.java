package dev.outcry.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.google.protobuf.ByteString;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOptions;
import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.api.Test;

class OrderMessageDecoderTest {
  @Test
  void readsEveryDamagedMessageAsProtobufDoes() throws IOException {
    var random = new Random(1);
    var reader = new OrderMessageDecoder();
    int valid = 0;
    for (int i = 0; i < 50_000; i++) {
      byte[] bytes = MessageFuzz.sample().toByteArray();
      for (int harm = i % 3; harm > 0; harm--) {
        bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      }
      valid += MessageFuzz.compare(reader, bytes) ? 1 : 0;
    }
    assertThat(valid).isBetween(20_000, 45_000);
  }

  @Test
  void dropsUnknownFieldsOfTheOptionsToo() throws IOException {
    ByteString resumableAndField11 = ByteString.fromHex("0a04" + "1801" + "5807");
    assertThat(new OrderMessageDecoder().read(resumableAndField11).options())
        .isEqualTo(StreamOptions.newBuilder().setResumable(true).build());
  }

  @Test
  void laterOptionsCanUnsetEarlierOnes() throws IOException {
    ByteString resumableThenNot = ByteString.fromHex("0a021801" + "0a021800");
    assertThat(new OrderMessageDecoder().read(resumableThenNot).options().getResumable()).isFalse();
  }

  @Test
  void refusesAnEndlessIntegerInTheOptions() {
    ByteString message = ByteString.fromHex("0a0b" + "58" + "ff".repeat(10));
    assertThatIOException().isThrownBy(() -> new OrderMessageDecoder().read(message));
  }

  @Test
  void theUsualRequestsNeedNoParsing() {
    for (Request request : MessageFuzz.USUAL) {
      byte[] bytes = request.toByteArray();
      assertThat(new RequestScanner().scan(bytes, 0, bytes.length))
          .isEqualTo(EncodedRequest.of(request, bytes.length));
    }
  }

  @Test
  void theLastOfTwoAccountsCountsAsItDoesInAMatcher() {
    ByteString own = Request.newBuilder().setAccount("own").build().toByteString();
    ByteString other = Request.newBuilder().setAccount("other").build().toByteString();
    byte[] bytes = own.concat(other).toByteArray();
    assertThat(new RequestScanner().scan(bytes, 0, bytes.length).account()).isEqualTo("other");
  }
}

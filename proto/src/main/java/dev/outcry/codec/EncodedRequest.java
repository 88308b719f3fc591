package dev.outcry.codec;

import com.google.protobuf.ByteString;
import dev.outcry.v1.Request;

/**
 * A request, with the few fields that a gateway needs.
 *
 * @param encoded a valid request with no unknown field, fit for the log
 * @param bytes its size as it came
 */
public record EncodedRequest(
    String symbol,
    String account,
    long tag,
    long number,
    boolean setsPhase,
    ByteString encoded,
    int bytes) {
  static EncodedRequest of(Request request, int bytes) {
    return new EncodedRequest(
        request.getSymbol(),
        request.getAccount(),
        request.getTag(),
        request.getNumber(),
        request.hasSetPhase(),
        request.toByteString(),
        bytes);
  }
}

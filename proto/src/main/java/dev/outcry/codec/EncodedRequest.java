package dev.outcry.codec;

import com.google.protobuf.ByteString;
import dev.outcry.v1.Request;

/**
 * An encoded request, with the few fields that a gateway reads.
 *
 * @param encoded a valid request with no unknown field, ready for the log
 * @param bytes its size as received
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

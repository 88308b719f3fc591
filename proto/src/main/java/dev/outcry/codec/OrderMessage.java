package dev.outcry.codec;

import dev.outcry.v1.StreamOptions;
import java.util.List;

/**
 * A {@code StreamOrdersRequest} whose requests stay encoded.
 *
 * @param bytes its size as received
 */
public record OrderMessage(StreamOptions options, List<EncodedRequest> requests, int bytes) {
  public static final int MAX_REQUESTS = 4096;
}

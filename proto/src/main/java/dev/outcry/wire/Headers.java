package dev.outcry.wire;

import dev.outcry.v1.PartialResult;
import io.grpc.Metadata;
import io.grpc.protobuf.ProtoUtils;

/** The gRPC metadata that gateways and clients exchange. */
public final class Headers {
  /** Holds {@code Bearer} and an API key. */
  public static final Metadata.Key<String> AUTHORIZATION =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

  /** Marks a temporary refusal: the call has not run, and may be retried after this long. */
  public static final Metadata.Key<String> RETRY_PUSHBACK_MS =
      Metadata.Key.of("grpc-retry-pushback-ms", Metadata.ASCII_STRING_MARSHALLER);

  /** On the failure of a call that acts on every partition: how far it got. */
  public static final Metadata.Key<PartialResult> PARTIAL_RESULT =
      Metadata.Key.of(
          "outcry-partial-result-bin",
          ProtoUtils.metadataMarshaller(PartialResult.getDefaultInstance()));

  /** On the failure of a history call: {@link #HISTORY_BEHIND} or {@link #HISTORY_DOWN}. */
  public static final Metadata.Key<String> HISTORY =
      Metadata.Key.of("outcry-history", Metadata.ASCII_STRING_MARSHALLER);

  /** The recorders have yet to reach what the caller may have been told. */
  public static final String HISTORY_BEHIND = "behind";

  /** The history database cannot be used. */
  public static final String HISTORY_DOWN = "down";

  private Headers() {}
}

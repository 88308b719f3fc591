package dev.outcry.wire;

import com.google.protobuf.ByteString;
import io.grpc.Drainable;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** A gRPC marshaller that passes messages as bytes, without parsing or encoding them. */
public final class Encoded implements MethodDescriptor.Marshaller<ByteString> {
  @Override
  public InputStream stream(ByteString message) {
    return new Message(message);
  }

  @Override
  public ByteString parse(InputStream stream) {
    try {
      return stream instanceof KnownLength && stream.available() > 0
          ? ByteString.readFrom(stream, stream.available())
          : ByteString.readFrom(stream);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Implements {@link Drainable}, which lets gRPC copy the bytes only once. */
  private static final class Message extends FilterInputStream implements Drainable, KnownLength {
    private final ByteString bytes;

    Message(ByteString bytes) {
      super(bytes.newInput());
      this.bytes = bytes;
    }

    @Override
    public int drainTo(OutputStream target) throws IOException {
      ByteString rest = bytes.substring(bytes.size() - available());
      rest.writeTo(target);
      in = nullInputStream();
      return rest.size();
    }
  }
}

package dev.outcry.gateway.rpc;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import dev.outcry.gateway.rpc.RpcDispatcher.CallContext;
import dev.outcry.log.PageTokens;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.PageQuery;
import dev.outcry.wire.Names;
import io.grpc.Status;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;

/** Checks the arguments of unary calls. A failure is an INVALID_ARGUMENT that names its cause. */
final class RpcArguments {
  private static final int MAX_PAGE_SIZE = 1000;
  private static final int MAX_KEY_BYTES = 64;
  private static final int DIGEST_BYTES = 16;

  private RpcArguments() {}

  static void require(boolean condition, String why) {
    if (!condition) {
      throw Status.INVALID_ARGUMENT.withDescription(why).asRuntimeException();
    }
  }

  /** Runs a parser, and turns its IllegalArgumentException into INVALID_ARGUMENT. */
  static <T> T checked(Supplier<T> parser) {
    try {
      return parser.get();
    } catch (IllegalArgumentException e) {
      throw Status.INVALID_ARGUMENT.withDescription(e.getMessage()).asRuntimeException();
    }
  }

  static String idempotencyKey(String key) {
    require(
        key.getBytes(StandardCharsets.UTF_8).length <= MAX_KEY_BYTES,
        "an idempotency key has at most 64 bytes");
    return key;
  }

  /**
   * Starts the command for a request. If the request has an idempotency key, the command carries a
   * digest of the whole request, by which the matcher recognises a retry.
   */
  static Command.Builder idempotentCommand(CallContext context, Message request, String key) {
    Command.Builder command = Command.newBuilder();
    if (!idempotencyKey(key).isEmpty()) {
      String scope = request.getDescriptorForType().getFullName() + " ";
      byte[] named = ByteString.copyFromUtf8(scope).concat(request.toByteString()).toByteArray();
      ByteString digest =
          ByteString.copyFrom(Hashing.sha256().hashBytes(named).asBytes(), 0, DIGEST_BYTES);
      command.getKeyBuilder().setOwner(context.caller().keyId()).setDigest(digest);
    }
    return command;
  }

  /** Checks an account's name, and throws PERMISSION_DENIED if the caller may not use it. */
  static void account(CallContext context, String name) {
    require(Names.isAccount(name), Names.ACCOUNT_RULE);
    context.caller().requireAccount(name);
  }

  /** Reads an unsigned count. 0 means the default, and a value above the maximum is capped. */
  static int count(int asked, int byDefault, int most) {
    return asked == 0 ? byDefault : (int) Math.min(Integer.toUnsignedLong(asked), most);
  }

  static PageQuery.Builder page(int size, String token) {
    PageQuery.Builder page =
        PageQuery.newBuilder().setSize(count(size, MAX_PAGE_SIZE, MAX_PAGE_SIZE));
    return token.isEmpty() ? page : page.setAfter(checked(() -> PageTokens.parse(token)));
  }
}

package dev.outcry.gateway.rpc;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.access.Caller;
import dev.outcry.journal.keys.Sha256;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Result;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Sends a unary call's command through the log, to the partitions that it concerns. */
final class CommandSender {
  private static final int DIGEST_BYTES = 16;

  private final Gateway gateway;

  CommandSender(Gateway gateway) {
    this.gateway = gateway;
  }

  CompletableFuture<Result> in(String symbol, Command.Builder command) {
    return gateway
        .symbols()
        .require(symbol)
        .thenCompose(p -> gateway.calls().call(p, symbol, command));
  }

  /** Asks one instrument or, if the symbol is empty, every partition. */
  CompletableFuture<List<Result>> inOneOrAll(String symbol, Command.Builder command) {
    return symbol.isEmpty()
        ? gateway.calls().callAll(command)
        : in(symbol, command).thenApply(List::of);
  }

  /**
   * Starts the command of a call that is to take effect once for its key, if it has one.
   *
   * @param request the whole request, key included
   */
  static Command.Builder keyed(Caller caller, Message request, String key) {
    Command.Builder command = Command.newBuilder();
    if (!RpcArguments.idempotencyKey(key).isEmpty()) {
      String scope = request.getDescriptorForType().getFullName() + " ";
      byte[] named = ByteString.copyFromUtf8(scope).concat(request.toByteString()).toByteArray();
      command
          .getKeyBuilder()
          .setOwner(caller.keyId())
          .setDigest(ByteString.copyFrom(Sha256.create().digest(named), 0, DIGEST_BYTES));
    }
    return command;
  }
}

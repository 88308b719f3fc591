package dev.outcry.gateway.routing;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.Exhausted;
import dev.outcry.v1.Request;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Rewrites a stream's commands that have waited for money. Every request keeps its number. Small
 * commands are joined, since a matcher forecasts the needs of only one command at a time.
 */
final class PausedCommands {
  private static final int COMMAND_BYTES = 32 << 10;

  private PausedCommands() {}

  /**
   * Returns the commands to send again.
   *
   * @param from the first number that has not run
   * @param exhausted the marks that tell a matcher to refuse what is still short of that money
   */
  static List<Command.Builder> rewrite(
      List<ByteString> encoded, long from, List<Exhausted> exhausted) {
    List<Command.Builder> joined = new ArrayList<>();
    int bytes = 0;
    for (ByteString each : encoded) {
      Command.Builder command = dropBefore(from, parse(each));
      Command.Builder last =
          joined.isEmpty() ? Command.newBuilder() : joined.get(joined.size() - 1);
      bytes += each.size();
      // An old mark must not spread to newer requests, or it could outlive a deposit.
      if (last.hasRequests()
          && command.hasRequests()
          && bytes <= COMMAND_BYTES
          && last.getExhaustedList().equals(command.getExhaustedList())) {
        last.getRequestsBuilder().addAllRequests(command.getRequests().getRequestsList());
      } else {
        joined.add(command);
        bytes = each.size();
      }
    }
    joined.forEach(command -> mark(command, exhausted));
    return joined;
  }

  private static Command.Builder dropBefore(long from, Command command) {
    Command.Builder rest = command.toBuilder();
    if (command.getNumber() < from) {
      List<Request> requests = command.getRequests().getRequestsList();
      rest.setNumber(from)
          .getRequestsBuilder()
          .clearRequests()
          .addAllRequests(requests.subList((int) (from - command.getNumber()), requests.size()));
    }
    return rest;
  }

  /** Gives a command one mark for each asset of its own accounts, which bounds its size. */
  private static void mark(Command.Builder command, List<Exhausted> exhausted) {
    Set<String> accounts =
        command.getRequests().getRequestsList().stream()
            .map(Request::getAccount)
            .collect(Collectors.toSet());
    Map<List<String>, Exhausted> marks = new LinkedHashMap<>();
    for (Exhausted mark : command.addAllExhausted(exhausted).getExhaustedList()) {
      if (accounts.contains(mark.getAccount())) {
        marks.put(List.of(mark.getAccount(), mark.getAsset()), mark);
      }
    }
    command.clearExhausted().addAllExhausted(marks.values());
  }

  private static Command parse(ByteString encoded) {
    try {
      return CommandBatch.parseFrom(encoded).getCommands(0);
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("a command cannot be read back", e);
    }
  }
}

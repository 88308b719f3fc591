package dev.outcry.cli.trade;

import java.util.UUID;
import picocli.CommandLine.Option;

/** The option that makes a command safe to repeat. */
final class IdempotencyKeyOption {
  @Option(
      names = "--idempotency-key",
      paramLabel = "KEY",
      description = "Make it safe to repeat: for an hour, the same command gets its first result.")
  private String key = "";

  boolean isGiven() {
    return !key.isEmpty();
  }

  String givenOrNew() {
    return isGiven() ? key : UUID.randomUUID().toString();
  }
}

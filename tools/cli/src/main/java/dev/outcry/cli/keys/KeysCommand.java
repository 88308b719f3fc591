package dev.outcry.cli.keys;

import dev.outcry.cli.Failure;
import dev.outcry.cli.audit.LogCommand;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.keys.KeyLog;
import dev.outcry.journal.keys.KeySecret;
import dev.outcry.log.v1.KeyEntry;
import dev.outcry.replay.print.TextTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code outcry keys}. It works on Kafka, so it needs no key itself. */
@Command(
    name = "keys",
    description = "Create, list and revoke API keys.",
    subcommands = {CreateKeyCommand.class, KeysCommand.ListKeys.class, KeysCommand.Revoke.class})
public final class KeysCommand implements Runnable {
  @Override
  public void run() {
    throw Failure.usage("say 'keys create', 'keys list' or 'keys revoke'");
  }

  @Command(name = "list", description = "Show every key, but no secret.")
  static final class ListKeys extends LogCommand {
    @Override
    protected void run(KafkaJournal journal) {
      TextTable table = new TextTable("id", "role", "state", "created", "name", "accounts");
      for (KeyEntry key : KeyLog.read(journal).values()) {
        table.row(
            key.getId(),
            CreateKeyCommand.word(key.getRole()),
            key.getRevoked() ? "revoked" : "active",
            KeySecret.birthOf(key.getId()),
            key.getName(),
            String.join(",", key.getAccountsList()));
      }
      table.lines().forEach(out()::println);
    }
  }

  @Command(name = "revoke", description = "End a key for good, and its open streams with it.")
  static final class Revoke extends LogCommand {
    @Parameters(paramLabel = "ID", description = "The key's id, from 'keys list'.")
    private String id = "";

    @Override
    protected void run(KafkaJournal journal) {
      KeyEntry key = KeyLog.read(journal).get(KeySecret.parse(id).map(KeySecret::id).orElse(id));
      if (key == null) {
        throw Failure.failed("no key has that id; 'outcry keys list' shows them");
      }
      if (!key.getRevoked()) {
        KeyLog.append(journal, key.toBuilder().setRevoked(true).build());
      }
      out().println("revoked " + key.getId());
    }
  }
}

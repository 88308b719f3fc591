package dev.outcry.cli.keys;

import static dev.outcry.cli.Failure.require;

import dev.outcry.cli.Failure;
import dev.outcry.cli.audit.LogCommand;
import dev.outcry.journal.kafka.JournalSettings;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.keys.KeyLog;
import dev.outcry.journal.keys.KeySecret;
import dev.outcry.v1.KeyRole;
import dev.outcry.wire.EnumWords;
import dev.outcry.wire.Names;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.TreeSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "create",
    description = {
      "Make a key, and print its secret, which is stored nowhere.",
      "From the first key on, the exchange serves nobody without one."
    })
final class CreateKeyCommand extends LogCommand {
  private static final int MAX_ACCOUNTS = 10_000;

  @Option(
      names = "--role",
      required = true,
      paramLabel = "ROLE",
      description = "What the key may do: market-data, trader, treasury or operator.")
  private String role = "";

  @Option(
      names = "--account",
      paramLabel = "NAME",
      split = ",",
      description = "The accounts of a trader. May be repeated.")
  private List<String> accounts = List.of();

  @Option(names = "--name", paramLabel = "TEXT", description = "A label for 'keys list'.")
  private String name = "";

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "The shards, if this makes the exchange's topics. Default: ${DEFAULT-VALUE}.")
  private int partitions = JournalSettings.DEFAULT_PARTITIONS;

  static String word(KeyRole role) {
    return EnumWords.of(role).replace('_', '-');
  }

  private KeyRole role() {
    return EnumSet.range(KeyRole.KEY_ROLE_MARKET_DATA, KeyRole.KEY_ROLE_TREASURY).stream()
        .filter(known -> word(known).equalsIgnoreCase(role.replace('_', '-')))
        .findFirst()
        .orElseThrow(() -> Failure.usage("--role is market-data, trader, treasury or operator"));
  }

  @Override
  protected void check() {
    boolean trader = role() == KeyRole.KEY_ROLE_TRADER;
    require(!trader || !accounts.isEmpty(), "a trader's key needs at least one --account");
    require(trader || accounts.isEmpty(), "only a trader's key is bound to an --account");
    require(accounts.size() <= MAX_ACCOUNTS, "a key has at most " + MAX_ACCOUNTS + " accounts");
    require(accounts.stream().allMatch(Names::isAccount), Names.ACCOUNT_RULE);
    require(
        name.isEmpty() || Names.isAccount(name),
        "--name follows the rule for accounts: " + Names.ACCOUNT_RULE);
    Failure.requireWithin("--partitions", partitions, 1, JournalSettings.MAX_PARTITIONS);
  }

  /** Makes missing topics, so that an exchange can have a key before its first node starts. */
  @Override
  protected KafkaJournal open(JournalSettings kafka) {
    return KafkaJournal.open(kafka.withPartitions(partitions));
  }

  @Override
  protected void run(KafkaJournal journal) {
    int existing = KeyLog.read(journal).size();
    if (existing >= KeyLog.MAX_KEYS) {
      throw Failure.failed("the exchange has as many keys as it may: " + KeyLog.MAX_KEYS);
    }
    KeySecret secret = KeySecret.generate(Instant.now());
    var entry = secret.toEntry().setRole(role()).setName(name);
    KeyLog.append(journal, entry.addAllAccounts(new TreeSet<>(accounts)).build());
    out().println(secret.reveal());
    err().println("Created " + secret + ". Keep its secret: it cannot be shown again.");
    if (existing == 0) {
      err().println("This is the first key. From now on, every call needs one.");
    }
  }
}

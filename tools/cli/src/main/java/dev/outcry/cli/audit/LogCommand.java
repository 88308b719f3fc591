package dev.outcry.cli.audit;

import dev.outcry.cli.Failure;
import dev.outcry.cli.Subcommand;
import dev.outcry.cli.feed.KafkaConfigOption;
import dev.outcry.cli.server.Addresses;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.kafka.JournalSettings;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.matcher.audit.AuditFindings;
import dev.outcry.replay.print.OutputClosedException;
import dev.outcry.server.broker.Broker;
import dev.outcry.server.process.Ports;
import dev.outcry.v1.AssetReconciliation;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;

/** A command that works on the topics of an existing exchange, running or not. */
public abstract class LogCommand extends Subcommand implements Runnable {
  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      defaultValue = "127.0.0.1:7792",
      converter = Addresses.Remote.class,
      description = "The Kafka brokers. Default: ${DEFAULT-VALUE}.")
  private String bootstrap = "";

  @Mixin private KafkaConfigOption config;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "In place of --kafka, a stopped exchange's folder. OUTCRY_DATA is not read.")
  private Path data;

  protected LogCommand() {}

  /** Checks what can be checked without Kafka. */
  protected void check() {}

  protected abstract void run(KafkaJournal journal);

  protected KafkaJournal open(JournalSettings settings) {
    return KafkaJournal.openExisting(settings);
  }

  /**
   * Only a typed --data counts. OUTCRY_DATA is set for a server, and a command that obeyed it would
   * be locked out while that server runs, or would lock the server out while it starts.
   */
  @Override
  public final void run() {
    check();
    ParseResult typed = spec.commandLine().getParseResult();
    if (!typed.hasMatchedOption("--data")) {
      runOn(JournalSettings.of(bootstrap).withClients(config.properties()));
      return;
    }
    if (typed.hasMatchedOption("--kafka") || typed.hasMatchedOption("--kafka-config")) {
      throw Failure.usage("give either --data, or --kafka and --kafka-config");
    }
    try (Broker broker = Ports.listen(Ports.LOOPBACK, 0, "--kafka", free -> Broker.reopen(data))) {
      runOn(JournalSettings.of(broker.address()));
    } catch (JournalException e) {
      // The broker's address means nothing to the user.
      throw Failure.failed(
          String.valueOf(e.getMessage())
              .replaceFirst(
                  "Kafka at [0-9.:]+[0-9]", Matcher.quoteReplacement("the data folder " + data)));
    }
  }

  private void runOn(JournalSettings settings) {
    try (KafkaJournal journal = open(settings)) {
      run(journal);
    } catch (KafkaException e) {
      throw Failure.failed("cannot use " + settings + ": " + e.getMessage());
    } catch (OutputClosedException e) {
      throw Failure.failed("standard output was closed or is full, so the output is incomplete");
    }
  }

  /** Fails if any partition differs from its log, or any asset does not reconcile. */
  static void requireNoDifference(
      List<AuditFindings> partitions, List<AssetReconciliation> assets) {
    for (AuditFindings found : partitions) {
      if (found.difference() != null) {
        throw Failure.failed(
            "partition " + found.partition() + " differs from its log: " + found.difference());
      }
    }
    for (AssetReconciliation asset : assets) {
      if (asset.getDifferencesCount() > 0) {
        throw Failure.failed(asset.getAsset() + " does not reconcile: " + asset.getDifferences(0));
      }
    }
  }
}

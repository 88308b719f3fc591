package dev.outcry.cli.audit;

import dev.outcry.cli.Failure;
import dev.outcry.cli.feed.KafkaConfigOption;
import dev.outcry.cli.server.Addresses;
import dev.outcry.journal.kafka.JournalSettings;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.matcher.audit.Audit;
import dev.outcry.matcher.audit.AuditFindings;
import dev.outcry.replay.print.OutputClosedException;
import java.io.PrintWriter;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that works on the topics of an existing exchange, running or not. */
public abstract class LogCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      defaultValue = "127.0.0.1:7792",
      converter = Addresses.Remote.class,
      description = "The Kafka brokers. Default: ${DEFAULT-VALUE}.")
  private String bootstrap = "";

  @Mixin private KafkaConfigOption config = new KafkaConfigOption();

  protected LogCommand() {}

  protected abstract void run(KafkaJournal journal, PrintWriter out, PrintWriter err);

  protected KafkaJournal open(JournalSettings settings) {
    return KafkaJournal.openExisting(settings);
  }

  @Override
  public void run() {
    JournalSettings settings = JournalSettings.of(bootstrap).withClients(config.properties());
    try (KafkaJournal journal = open(settings)) {
      run(journal, spec.commandLine().getOut(), spec.commandLine().getErr());
    } catch (KafkaException e) {
      throw Failure.failed("cannot use " + settings + ": " + e.getMessage());
    } catch (OutputClosedException e) {
      throw Failure.failed("standard output was closed or is full, so the output is incomplete");
    }
  }

  /** Audits each partition in turn, and fails at the end if any has a difference. */
  static void auditAll(KafkaJournal journal, Consumer<AuditFindings> each) {
    String first = null;
    for (int partition = 0; partition < journal.partitions(); partition++) {
      AuditFindings findings = Audit.of(journal, partition);
      each.accept(findings);
      if (first == null && findings.difference() != null) {
        first = "partition " + partition + " differs from its log: " + findings.difference();
      }
    }
    if (first != null) {
      throw Failure.failed(first);
    }
  }
}

package dev.outcry.cli.server;

import dev.outcry.cli.Failure;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.keys.KeyLog;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.function.BooleanSupplier;
import picocli.CommandLine.Option;

/** Keeps a server on loopback until it is protected, or is declared insecure. */
final class Exposure {
  @Option(
      names = "--insecure",
      description = "Listen beyond loopback even without API keys or TLS. Keys still apply.")
  private boolean insecure;

  /** Returns whether listening on this address needs protection. */
  boolean guards(String host) {
    try {
      return !insecure && (host.isEmpty() || !InetAddress.getByName(host).isLoopbackAddress());
    } catch (UnknownHostException e) {
      return true;
    }
  }

  void checkBroker(String host) {
    require(host, false, "the embedded broker has no authentication: keep it on loopback");
  }

  void checkGateway(String host, boolean tls) {
    require(host, tls, "the API has no TLS: give " + TlsOptions.FLAGS);
  }

  void checkPage(String host, boolean tls) {
    require(host, tls, "the page has no TLS: give " + TlsOptions.FLAGS);
  }

  void checkSequencer(String host, boolean mutualTls) {
    require(
        host, mutualTls, "anyone could send the sequencer orders: give " + ClusterTlsOptions.FLAGS);
  }

  void checkKeys(String host, KafkaJournal journal) {
    checkKeys(host, () -> !KeyLog.read(journal).isEmpty());
  }

  /** One look is enough, since an exchange that has had a key needs one for ever. */
  void checkKeys(String host, BooleanSupplier hasKeys) {
    if (guards(host)) {
      require(
          host,
          hasKeys.getAsBoolean(),
          "the exchange has no API keys: start on loopback and run 'outcry keys create'");
    }
  }

  private void require(String host, boolean safe, String problem) {
    if (!safe && guards(host)) {
      throw Failure.usage(
          "will not listen on '%s', since %s, or accept the risk with --insecure"
              .formatted(host, problem));
    }
  }
}

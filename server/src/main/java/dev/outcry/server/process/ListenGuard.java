package dev.outcry.server.process;

import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.keys.KeyLog;
import dev.outcry.runtime.FatalException;
import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.function.BooleanSupplier;

/**
 * Refuses to listen on a host beyond loopback without API keys and TLS.
 *
 * @param insecure whether the operator has accepted the risk, which passes every check
 */
public record ListenGuard(String host, boolean insecure) {
  /** A check has failed. */
  public static final class Refusal extends FatalException {
    private static final long serialVersionUID = 1;

    private Refusal(String message) {
      super(message);
    }
  }

  public ListenGuard forHost(String other) {
    return new ListenGuard(other, insecure);
  }

  public boolean needsProtection() {
    try {
      return !insecure && (host.isEmpty() || !InetAddress.getByName(host).isLoopbackAddress());
    } catch (UnknownHostException e) {
      return true;
    }
  }

  public void checkBroker() {
    require(() -> false, "the embedded broker has no authentication: keep it on loopback");
  }

  public void checkGateway(ServerCredentials toClients) {
    require(
        () -> toClients instanceof TlsServerCredentials,
        "the API has no TLS: give --tls-cert and --tls-key");
  }

  public void checkPage(boolean tls) {
    require(() -> tls, "the page has no TLS: give --tls-cert and --tls-key");
  }

  public void checkSequencer(ServerCredentials toGateways) {
    require(
        () -> toGateways instanceof TlsServerCredentials,
        "anyone could send the sequencer orders: give --cluster-cert, --cluster-key and --cluster-ca");
  }

  public void checkKeys(KafkaJournal journal) {
    checkKeys(() -> !KeyLog.read(journal).isEmpty());
  }

  /** One check at start is enough, since an exchange that has had a key needs one for ever. */
  public void checkKeys(BooleanSupplier hasKeys) {
    require(
        hasKeys, "the exchange has no API keys: start on loopback and run 'outcry keys create'");
  }

  private void require(BooleanSupplier safe, String problem) {
    if (needsProtection() && !safe.getAsBoolean()) {
      throw new Refusal(
          "will not listen on '%s', since %s, or accept the risk with --insecure"
              .formatted(host, problem));
    }
  }
}

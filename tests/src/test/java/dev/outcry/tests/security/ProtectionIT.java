package dev.outcry.tests.security;

import static dev.outcry.tests.security.Gold.SYMBOL;
import static io.grpc.Status.Code.UNAVAILABLE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.SequencerServiceGrpc;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.RawCall;
import dev.outcry.tests.cluster.Run;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** TLS, Kafka's credentials, and the addresses that a server agrees to listen on. */
@Timeout(180)
class ProtectionIT {
  @RegisterExtension static SecuredExchange exchange = new SecuredExchange();
  private static Endpoints gateway;
  private static String operator;
  private static Run keylessExposure;

  @BeforeAll
  static void start() throws IOException {
    keylessExposure = exchange.run("gateway", "--host", "0.0.0.0");
    operator = exchange.key("operator");
    gateway = exchange.startGateway();
  }

  @Test
  void aSequencerTakesOnlyTheClustersCertificates() throws IOException {
    String address = exchange.sequencer.readyLine().replaceAll(".*sequencer=(\\S+).*", "$1");
    var foreign =
        exchange
            .cluster
            .trusted()
            .keyManager(exchange.api.certificate().toFile(), exchange.api.key().toFile());
    for (ChannelCredentials credentials :
        List.of(
            InsecureChannelCredentials.create(),
            exchange.cluster.trusted().build(),
            foreign.build())) {
      ManagedChannel link =
          Grpc.newChannelBuilder("dns:///" + address, credentials)
              .overrideAuthority("outcry-sequencer")
              .build();
      assertThat(RawCall.probe(link, "", SequencerServiceGrpc.getAppendMethod(), ""))
          .isIn(UNAVAILABLE, Status.Code.UNKNOWN);
      link.shutdownNow();
    }
  }

  @Test
  void commandsTakeAKeyAndSayWhatIsMissing() throws IOException {
    String server = "--server=" + gateway.grpc();
    Path file = Files.writeString(exchange.folder.resolve("operator.secret"), operator + "\n");
    assertThat(exchange.run("instruments", server, "--api-key-file", file).lines())
        .anyMatch(line -> line.contains(SYMBOL));
    var variables =
        Map.of("OUTCRY_API_KEY", operator, "OUTCRY_TLS_CA", exchange.api.certificate().toString());
    assertThat(Run.outcryWith(variables, "instruments", server).lines())
        .anyMatch(line -> line.contains(SYMBOL));
    assertThat(exchange.run("instruments", server).errorLine(1)).contains("needs an API key");
    assertThat(Run.outcry("instruments", server).errorLine(1)).contains("need TLS");
    assertThat(
            Run.outcry("instruments", server, "--tls-ca", exchange.cluster.certificate())
                .errorLine(1))
        .contains("TLS failed");
    assertThat(exchange.run("keys", "list", operator).errorLine(2)).doesNotContain(operator);
  }

  @Test
  void kafkaCommandsLogInAndNeverShowThePassword() throws IOException {
    assertThat(exchange.run("feed", "trades", "--from-beginning", "--until-end").lines())
        .isNotEmpty();
    assertThat(exchange.run("audit").lines()).isNotEmpty();
    Path wrong =
        SecuredExchange.kafkaConfig(exchange.folder, SecuredExchange.LOGIN + "\"not-it\";");
    assertThat(exchange.run("keys", "list", "--kafka-config", wrong).errorLine(1))
        .contains("Authentication failed")
        .doesNotContain("not-it");
    Path unquoted =
        SecuredExchange.kafkaConfig(exchange.folder, SecuredExchange.LOGIN + "two halves;");
    assertThat(exchange.run("keys", "list", "--kafka-config", unquoted).errorLine(2))
        .contains("sasl.jaas.config")
        .doesNotContain("halves");
  }

  @Test
  void anUnprotectedServerStaysOnLoopback() {
    assertThat(keylessExposure.errorLine(2)).contains("no API keys", "--insecure");
    var bare =
        Map.of(
            "OUTCRY_KAFKA",
            exchange.environment.get("OUTCRY_KAFKA"),
            "OUTCRY_PORT",
            "0",
            "OUTCRY_HTTP_PORT",
            "0",
            "OUTCRY_HOST",
            "0.0.0.0",
            "OUTCRY_DATA",
            exchange.folder.resolve("unused").toString());
    assertThat(Run.outcryWith(bare, "gateway").errorLine(2)).contains("--tls-cert");
    assertThat(Run.outcryWith(bare, "start").errorLine(2)).contains("--tls-cert");
    assertThat(Run.outcryWith(bare, "sequencer").errorLine(2)).contains("--cluster-cert");
    assertThat(Run.outcryWith(bare, "broker").errorLine(2)).contains("no authentication");
    assertThat(exchange.run("gateway", "--tls-key", exchange.cluster.key()).errorLine(2))
        .contains("not the RSA or EC key of");
  }
}

package dev.outcry.tests.security;

import static dev.outcry.tests.security.Gold.SYMBOL;
import static io.grpc.Status.Code.UNAVAILABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outcry.client.OutcryClient;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.FollowRequest;
import dev.outcry.log.v1.MatcherServiceGrpc;
import dev.outcry.log.v1.SequencerServiceGrpc;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.RawCall;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.Server;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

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
    for (ChannelCredentials credentials : strangers()) {
      assertThat(
              firstAnswer(
                  address,
                  credentials,
                  SequencerServiceGrpc.getAppendMethod(),
                  AppendRequest.getDefaultInstance()))
          .isIn(UNAVAILABLE, Status.Code.UNKNOWN);
    }
  }

  @Test
  void aMatcherSendsEventsOnlyToTheClustersCertificates() throws IOException {
    NodeStatus matcher = awaitMatcher(node -> !node.getAddress().isEmpty());
    var method = MatcherServiceGrpc.getFollowMethod();
    FollowRequest hello = FollowRequest.newBuilder().setNode(matcher.getName()).build();

    for (ChannelCredentials credentials : strangers()) {
      assertThat(firstAnswer(matcher.getAddress(), credentials, method, hello))
          .isIn(UNAVAILABLE, Status.Code.UNKNOWN);
    }
    assertThat(firstAnswer(matcher.getAddress(), holderOf(exchange.cluster), method, hello))
        .isEqualTo(Status.Code.OK);
  }

  @Test
  void aMatcherWithNoCertificateRunsBeyondLoopbackButOpensNoPort(@TempDir Path folder) {
    try (var cluster = new Cluster(folder)) {
      Server matcher =
          cluster.start(
              "matcher",
              "--host=0.0.0.0",
              "--kafka=" + exchange.environment.get("OUTCRY_KAFKA"),
              "--kafka-config=" + exchange.environment.get("OUTCRY_KAFKA_CONFIG"));

      assertThat(matcher.awaitReady().log()).contains("no --cluster-cert");
      assertThat(
              awaitMatcher(node -> node.getReady() && node.getName().endsWith("/" + matcher.pid()))
                  .getAddress())
          .isEmpty();
      matcher.stop();
    }
  }

  private static NodeStatus awaitMatcher(Predicate<NodeStatus> wanted) {
    try (OutcryClient client = exchange.connect(gateway)) {
      OutcryClient keyed = client.withApiKey(operator);
      return await()
          .atMost(Endpoints.PATIENCE)
          .until(
              () ->
                  keyed.clusterStatus().getNodesList().stream()
                      .filter(node -> node.getRole() == NodeRole.NODE_ROLE_MATCHER)
                      .filter(wanted)
                      .findAny(),
              Optional::isPresent)
          .orElseThrow();
    }
  }

  private static List<ChannelCredentials> strangers() throws IOException {
    return List.of(
        InsecureChannelCredentials.create(),
        exchange.cluster.trusted().build(),
        holderOf(exchange.api));
  }

  private static ChannelCredentials holderOf(Identity identity) throws IOException {
    return exchange
        .cluster
        .trusted()
        .keyManager(identity.certificate().toFile(), identity.key().toFile())
        .build();
  }

  private static <Q> Status.Code firstAnswer(
      String address, ChannelCredentials credentials, MethodDescriptor<Q, ?> method, Q request) {
    ManagedChannel link =
        Grpc.newChannelBuilder("dns:///" + address, credentials)
            .overrideAuthority("outcry-sequencer")
            .build();
    try (var call = new RawCall<>(link, "", method, request)) {
      return call.firstAnswer();
    } finally {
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

package dev.outcry.tests.security;

import static dev.outcry.client.HistoryRange.ALL;
import static dev.outcry.tests.cluster.Endpoints.PATIENCE;
import static dev.outcry.tests.security.Gold.SYMBOL;
import static dev.outcry.tests.security.Gold.buy;
import static dev.outcry.v1.RejectReason.REJECT_REASON_NOT_PERMITTED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNSPECIFIED;
import static io.grpc.Status.Code.OK;
import static io.grpc.Status.Code.PERMISSION_DENIED;
import static io.grpc.Status.Code.RESOURCE_EXHAUSTED;
import static io.grpc.Status.Code.UNAUTHENTICATED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.outcry.client.History;
import dev.outcry.client.Market;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.tests.api.Relay;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.RawCall;
import dev.outcry.tests.cluster.Run;
import dev.outcry.v1.AccessServiceGrpc;
import dev.outcry.v1.AccountBalances;
import dev.outcry.v1.AdminServiceGrpc;
import dev.outcry.v1.Asset;
import dev.outcry.v1.CandleUnit;
import dev.outcry.v1.FillRecord;
import dev.outcry.v1.HistoryServiceGrpc;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.LedgerEntry;
import dev.outcry.v1.ListLedgerEntriesRequest;
import dev.outcry.v1.ListOpenOrdersRequest;
import dev.outcry.v1.ListOpenOrdersResponse;
import dev.outcry.v1.MarketDataServiceGrpc;
import dev.outcry.v1.Order;
import dev.outcry.v1.Phase;
import dev.outcry.v1.Position;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamDepthRequest;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersResponse;
import dev.outcry.v1.TradingServiceGrpc;
import dev.outcry.v1.TreasuryServiceGrpc;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.ServiceDescriptor;
import io.grpc.Status;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What each API key may do and see. */
@Timeout(180)
class AccessIT {
  private static final List<ServiceDescriptor> SERVICES =
      List.of(
          AccessServiceGrpc.getServiceDescriptor(),
          MarketDataServiceGrpc.getServiceDescriptor(),
          HistoryServiceGrpc.getServiceDescriptor(),
          TradingServiceGrpc.getServiceDescriptor(),
          TreasuryServiceGrpc.getServiceDescriptor(),
          AdminServiceGrpc.getServiceDescriptor());

  @RegisterExtension static SecuredExchange exchange = new SecuredExchange();

  @AutoClose("shutdownNow")
  private static ManagedChannel channel;

  @AutoClose private static OutcryClient keyless;
  private static String address;
  private static String operator;
  private static String treasury;
  private static Status keylessStreamEnd;

  @BeforeAll
  static void start() throws IOException {
    Endpoints gateway = exchange.startGateway(exchange.startRecorder());
    address = gateway.grpc();
    keyless = exchange.connect(gateway);
    channel = RawCall.channel(gateway.grpc(), exchange.api.trusted().build());
    var open = RawCall.orders(channel, "", StreamOptions.newBuilder());
    assertThat(open.firstAnswer()).isEqualTo(OK);
    operator = exchange.key("operator");
    keylessStreamEnd = open.ended.join();
    treasury = awaitKnown(exchange.key("treasury"));
    try (OutcryClient client = keyless.withApiKey(operator)) {
      client.putAsset(Asset.newBuilder().setCode("USD").build());
    }
  }

  @Test
  void theFirstKeyEndsStreamsThatHadNone() {
    assertThat(keylessStreamEnd.getCode()).isEqualTo(UNAUTHENTICATED);
  }

  @Test
  void theFirstOrderExampleHandlesAFillARejectionAndAnUnknownOutcome(@TempDir Path folder)
      throws Exception {
    String key = exchange.key("trader", "buyer", "seller");
    Path keyFile = Files.writeString(folder.resolve("secret"), key + "\n");
    Path ca = exchange.api.certificate();
    try (var example = new FirstOrderExample(folder);
        OutcryClient client = keyless.withApiKey(key);
        var relay = new Relay(address);
        OutcryClient impatient =
            OutcryClient.builder()
                .gateways(List.of(relay.address()))
                .apiKey(key)
                .tls(ca)
                .timeout(Duration.ofMillis(500))
                .connectTimeout(PATIENCE)
                .connect()) {
      Market gold = client.market(SYMBOL);
      client.account("seller").submit(gold.sell("3").limit("100"));

      assertThat(example.run(address, keyFile, ca, "buyer", SYMBOL, 2, 101))
          .map(line -> line.replaceFirst("order \\d+", "order N"))
          .containsExactly("accepted as order N", "bought 2 at 100");
      assertThat(example.run(address, keyFile, ca, "stranger", SYMBOL, 2, 101))
          .containsExactly("rejected: " + REJECT_REASON_NOT_PERMITTED);

      relay.cut();
      var inDoubt =
          new FutureTask<>(() -> example.buy(impatient.account("buyer"), gold, "1", "100"));
      new Thread(inDoubt).start();
      await().atMost(PATIENCE).until(() -> example.lines().contains("no answer yet"));
      relay.mend();

      assertThat(inDoubt.get()).containsExactly("no answer yet", "accepted");
      assertThat(client.account("buyer").positions())
          .map(Position::getQuantity, Position::getOpenOrders)
          .containsExactly(tuple(3L, 0));
    }
  }

  @Test
  void everyMethodAdmitsJustItsRoles() {
    Map<String, String> keys =
        Map.of(
            "market-data",
            exchange.key("market-data"),
            "trader",
            exchange.key("trader", "probe"),
            "treasury",
            treasury,
            "operator",
            operator);
    keys.values().forEach(AccessIT::awaitKnown);
    for (ServiceDescriptor service : SERVICES) {
      for (MethodDescriptor<?, ?> method : service.getMethods()) {
        String name = method.getFullMethodName();
        assertThat(RawCall.probe(channel, "", method, "probe")).as(name).isEqualTo(UNAUTHENTICATED);
        assertThat(RawCall.probe(channel, "wrong", method, "probe"))
            .as(name)
            .isEqualTo(UNAUTHENTICATED);
        for (String role : keys.keySet()) {
          Set<Status.Code> expected =
              mayCall(role, name)
                  ? Set.of(OK, Status.Code.NOT_FOUND, Status.Code.INVALID_ARGUMENT)
                  : Set.of(PERMISSION_DENIED);
          assertThat(RawCall.probe(channel, keys.get(role), method, "probe"))
              .as("%s for role %s", name, role)
              .isIn(expected);
        }
        if (RawCall.requestType(method).findFieldByName("account") != null) {
          assertThat(RawCall.probe(channel, keys.get("trader"), method, "other"))
              .as(name)
              .isEqualTo(PERMISSION_DENIED);
        }
      }
    }
  }

  @Test
  void healthAndReflectionNeedNoKeyAndShowNoUntestedService() {
    assertThat(RawCall.probe(channel, "", HealthGrpc.getCheckMethod(), "")).isEqualTo(OK);
    var list = ServerReflectionRequest.newBuilder().setListServices("").build();
    var answer =
        new RawCall<>(channel, "", ServerReflectionGrpc.getServerReflectionInfoMethod(), list)
            .finish();
    assertThat(
            answer.get(0).getListServicesResponse().getServiceList().stream()
                .map(service -> service.getName())
                .filter(name -> !name.startsWith("grpc.")))
        .containsExactlyInAnyOrderElementsOf(
            SERVICES.stream().map(ServiceDescriptor::getName).toList());
  }

  @Test
  void aTraderActsOnlyForItsAccountsAndSetsNoPhase() {
    String key = awaitKnown(exchange.key("trader", "ann"));
    Request halt =
        Request.newBuilder()
            .setSymbol(SYMBOL)
            .setAccount("ann")
            .setSetPhase(Phase.PHASE_HALT)
            .build();
    try (OutcryClient ann = keyless.withApiKey(key);
        OrderStream orders = ann.openStream(StreamSettings.defaults(), new OrderListener() {})) {
      assertThat(ann.caller().getAccountsList()).containsExactly("ann");
      for (Request forbidden : List.of(buy("other", 1), halt)) {
        assertThat(ann.submit(forbidden).getRejectReason()).isEqualTo(REJECT_REASON_NOT_PERMITTED);
        assertThat(orders.submit(forbidden).join().getRejectReason())
            .isEqualTo(REJECT_REASON_NOT_PERMITTED);
      }
      assertThat(orders.submit(buy("ann", 1)).join().getRejectReason())
          .isEqualTo(REJECT_REASON_UNSPECIFIED);
    }
    assertThat(
            RawCall.orders(channel, key, StreamOptions.newBuilder().addAccounts("other"))
                .firstAnswer())
        .isEqualTo(PERMISSION_DENIED);
  }

  @Test
  void aTreasuryKeyMovesAnyAccountsMoneyButCannotTrade() {
    runAs(treasury, "deposit fay USD 9 --id fay-1").lines();
    runAs(treasury, "transfer fay USD 2 --to _fees --id fay-2").lines();

    assertThat(runAs(treasury, "balances --account fay --csv").lines()).endsWith("fay,USD,7,0");
    assertThat(runAs(treasury, "balances --account _fees --csv").lines()).endsWith("_fees,USD,2,0");
    assertThat(runAs(treasury, "reconcile").lines()).endsWith("no differences");
    assertThat(runAs(treasury, "buy GOLD 1 --price 5 --account fay").errorLine(1)).contains("key");
    assertThat(
            RawCall.orders(channel, treasury, StreamOptions.newBuilder(), buy("fay", 1))
                .firstAnswer())
        .isEqualTo(PERMISSION_DENIED);
    assertThat(exchange.run("keys", "list").lines())
        .anyMatch(line -> line.matches("\\w+ +treasury +active +\\S+"));
    assertThat(exchange.run("keys", "create", "--role=treasury", "--account=fay").errorLine(2))
        .contains("only a trader's key");
  }

  @Test
  void aTraderSeesOnlyItsOwnMoneyAndMovesNone() {
    String key = awaitKnown(exchange.key("trader", "gil"));
    var options = StreamOptions.newBuilder().setBalances(true).setAllAccounts(true);
    try (var stream = RawCall.orders(channel, key, options, buy("hal", 1), buy("gil", 2))) {
      assertThat(stream.firstAnswer()).isEqualTo(OK);
      runAs(treasury, "deposit hal USD 5 --id hal-1").lines();
      runAs(treasury, "transfer hal USD 3 --to gil --id hal-2").lines();

      await()
          .atMost(PATIENCE)
          .until(() -> pushed(stream).anyMatch(account -> account.getBalancesCount() > 0));
      stream.finish();
      assertThat(pushed(stream).map(AccountBalances::getAccount)).containsOnly("gil");
    }
    for (String forbidden :
        List.of(
            "deposit gil USD 1 --id gil-1",
            "withdraw gil USD 1 --id gil-2",
            "balances --account hal",
            "balances --account _fees")) {
      assertThat(runAs(key, forbidden).errorLine(1)).as(forbidden).contains("key");
    }
    assertThat(runAs(key, "balances --account gil --csv").lines()).endsWith("gil,USD,3,0");
    assertThat(RawCall.orders(channel, key, options.addAccounts("_fees")).firstAnswer())
        .isIn(PERMISSION_DENIED, Status.Code.INVALID_ARGUMENT);
  }

  /** Another account's name, and a key of the wrong role, are tried on every method above. */
  @Test
  void aHistoryCallShowsATraderOnlyItsOwnAccounts() {
    String key = awaitKnown(exchange.key("trader", "ida"));
    try (OutcryClient ida = keyless.withApiKey(key);
        OutcryClient treasurer = keyless.withApiKey(treasury);
        OutcryClient anyAccount = keyless.withApiKey(operator);
        OutcryClient watcher = keyless.withApiKey(awaitKnown(exchange.key("market-data")))) {
      anyAccount.putInstrument(Instrument.newBuilder().setSymbol("TIN").build());
      Market tin = anyAccount.market("TIN");
      anyAccount.account("jon").submit(tin.sell("2").limit("9").id(1));
      anyAccount.account("ida").submit(tin.buy("1").limit("9").id(1));
      treasurer.treasury().deposit("jon-1", "jon", "USD", BigDecimal.TEN);
      treasurer.treasury().transfer("jon-2", "jon", "ida", "USD", BigDecimal.ONE);
      History own = ida.history();

      assertThat(own.order("ida", "TIN", 1).order().getOrder().getAccount()).isEqualTo("ida");
      assertThat(own.orders("ida", "TIN", 1, ALL))
          .map(order -> order.getOrder().getAccount())
          .containsExactly("ida");
      assertThat(own.fills("ida", "TIN", ALL)).map(FillRecord::getAccount).containsExactly("ida");
      assertThat(own.ledger("ida", "USD", ALL).entries())
          .map(LedgerEntry::getAccount)
          .containsExactly("ida");
      assertThat(anyAccount.history().fills("", "TIN", ALL)).hasSize(2);
      assertThat(treasurer.history().ledger("", "USD", ALL).entries())
          .map(LedgerEntry::getAccount)
          .contains("ida", "jon");
      assertThat(watcher.history().trades("TIN", ALL)).hasSize(1);
      assertThat(watcher.history().candles("TIN", 1, CandleUnit.CANDLE_UNIT_DAY, ALL)).hasSize(1);
      assertThat(
              List.<ThrowingCallable>of(
                  () -> own.orders("", "TIN", ALL),
                  () -> own.fills("", "TIN", ALL),
                  () -> own.ledger("", "USD", ALL),
                  () -> own.ledger("_fees", "", ALL)))
          .map(call -> catchThrowableOfType(OutcryException.class, call).code())
          .containsOnly(PERMISSION_DENIED);
    }

    var page = ListLedgerEntriesRequest.newBuilder().setAccount("jon");
    page.getQueryBuilder().setPageSize(1);
    var method = HistoryServiceGrpc.getListLedgerEntriesMethod();
    String token = new RawCall<>(channel, treasury, method, page.build()).only().getNextPageToken();
    page.getQueryBuilder().setPageToken(token);
    assertThat(new RawCall<>(channel, key, method, page.build()).firstAnswer())
        .isEqualTo(PERMISSION_DENIED);
    assertThat(new RawCall<>(channel, key, method, page.setAccount("ida").build()).firstAnswer())
        .isEqualTo(Status.Code.INVALID_ARGUMENT);
  }

  @Test
  void aStreamResumesAfterARequestThatWasNotPermittedAndSeesOnlyItsOwn() throws IOException {
    String key = awaitKnown(exchange.key("trader", "eve"));
    try (Relay relay = new Relay(address);
        OutcryClient distant = exchange.connect(() -> "ready grpc=" + relay.address());
        OrderStream orders =
            distant.withApiKey(key).openStream(StreamSettings.defaults(), new OrderListener() {})) {
      assertThat(orders.submit(buy("other", 1)).join().getRejectReason())
          .isEqualTo(REJECT_REASON_NOT_PERMITTED);
      relay.cut();
      relay.mend();
      assertThat(orders.submit(buy("eve", 1)).join().getRejectReason())
          .isEqualTo(REJECT_REASON_UNSPECIFIED);
    }

    // A client that has yet to hear of the refusal names the account when it resumes.
    var greeting =
        RawCall.orders(channel, key, StreamOptions.newBuilder().setResumable(true)).finish().get(0);
    try (OutcryClient anyAccount = keyless.withApiKey(operator)) {
      anyAccount.submit(buy("other", 7));
      anyAccount.submit(buy("eve", 7));
    }
    var resumed =
        StreamOptions.newBuilder()
            .setStreamId(greeting.getStreamId())
            .addAllCursors(greeting.getCursorsList())
            .addAllAccounts(List.of("other", "eve"));
    assertThat(RawCall.orders(channel, key, resumed).finish())
        .flatExtracting(response -> response.getReportsList())
        .extracting(report -> report.getOrder().getAccount())
        .containsExactly("eve");
  }

  @Test
  void streamIdsCursorsTokensAndIdempotencyKeysShowNothingOfAnotherKey() {
    String bea = awaitKnown(exchange.key("trader", "bea"));
    String cy = awaitKnown(exchange.key("trader", "cy"));
    var greeting =
        RawCall.orders(channel, bea, StreamOptions.newBuilder().setResumable(true), buy("bea", 1))
            .finish()
            .get(0);
    var copied =
        StreamOptions.newBuilder()
            .setStreamId(greeting.getStreamId())
            .addAllCursors(greeting.getCursorsList())
            .setAllAccounts(true);
    var seen = RawCall.orders(channel, cy, copied, buy("cy", 1)).finish();
    assertThat(seen.stream().flatMap(r -> r.getReportsList().stream()))
        .extracting(report -> report.getOrder().getAccount())
        .containsExactly("cy");
    assertThat(seen.stream().flatMap(r -> r.getOutcomesList().stream())).hasSize(1);

    try (OutcryClient first = keyless.withApiKey(bea);
        OutcryClient second = keyless.withApiKey(operator)) {
      assertThat(first.submit(buy("bea", 2), "same").hasOrder()).isTrue();
      assertThat(second.submit(buy("bea", 3), "same").getOrder().getOrderId()).isEqualTo(3);
    }
    var page = ListOpenOrdersRequest.newBuilder().setAccount("bea").setPageSize(1);
    page.setPageToken(openOrders(bea, page).getNextPageToken()).setAccount("cy").setPageSize(9);
    assertThat(openOrders(cy, page).getOrdersList())
        .extracting(Order::getAccount)
        .containsExactly("cy");
  }

  @Test
  void revokingEndsStreamsAndCancelsOnDisconnect() {
    String key = awaitKnown(exchange.key("trader", "dee"));
    var orders =
        RawCall.orders(
            channel,
            key,
            StreamOptions.newBuilder().setCancelOnDisconnectMs(60_000),
            buy("dee", 1));
    var depth =
        new RawCall<>(
            channel,
            key,
            MarketDataServiceGrpc.getStreamDepthMethod(),
            StreamDepthRequest.newBuilder().setSymbol(SYMBOL).build());
    var page = ListOpenOrdersRequest.newBuilder().setAccount("dee");
    await().atMost(PATIENCE).until(() -> openOrders(operator, page).getOrdersCount() == 1);
    assertThat(depth.firstAnswer()).isEqualTo(OK);
    String id = key.split("_", -1)[1];
    assertThat(exchange.run("keys", "revoke", id).lines()).containsExactly("revoked " + id);
    assertThat(orders.ended.join().getCode()).isEqualTo(UNAUTHENTICATED);
    assertThat(depth.ended.join().getCode()).isEqualTo(UNAUTHENTICATED);
    assertThat(openOrders(operator, page).getOrdersList()).isEmpty();
    assertThat(exchange.run("keys", "list").lines())
        .anyMatch(line -> line.matches(id + " +trader +revoked .* dee"))
        .noneMatch(line -> line.contains(key));
  }

  @Test
  void anOversizedMessageOrBatchIsRefused() {
    Request[] many = new Request[4097];
    Arrays.fill(many, Request.getDefaultInstance());
    assertThat(RawCall.orders(channel, operator, StreamOptions.newBuilder(), many).firstAnswer())
        .isEqualTo(RESOURCE_EXHAUSTED);
    assertThat(
            RawCall.orders(
                    channel, operator, StreamOptions.newBuilder(), buy("x".repeat(4 << 20), 1))
                .firstAnswer())
        .isEqualTo(RESOURCE_EXHAUSTED);
  }

  private static boolean mayCall(String role, String method) {
    String beyondMarketData =
        switch (role) {
          case "operator" -> ".*";
          case "trader" -> ".*(Trading|History)Service/.*";
          case "treasury" -> ".*(TreasuryService/.*|/GetBalances|/ListLedgerEntries)";
          default -> "";
        };
    return method.matches(beyondMarketData)
        || method.matches(
            ".*((Access|MarketData)Service/.*|/GetClusterStatus|/List(Trade|Candle)History)");
  }

  private static Stream<AccountBalances> pushed(RawCall<?, StreamOrdersResponse> stream) {
    return stream.responses.stream().flatMap(response -> response.getBalancesList().stream());
  }

  /** Runs a command with this key. */
  private static Run runAs(String key, String command) {
    Map<String, String> environment = new HashMap<>(exchange.environment);
    environment.put("OUTCRY_SERVER", address);
    environment.put("OUTCRY_API_KEY", key);
    return Run.outcryWith(environment, (Object[]) command.split(" "));
  }

  private static String awaitKnown(String key) {
    try (OutcryClient client = keyless.withApiKey(key)) {
      assertThat(key).contains(client.caller().getKeyId());
    }
    return key;
  }

  private static ListOpenOrdersResponse openOrders(String key, ListOpenOrdersRequest.Builder page) {
    return new RawCall<>(channel, key, TradingServiceGrpc.getListOpenOrdersMethod(), page.build())
        .only();
  }
}

package dev.outcry.client.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.outcry.v1.Cancel;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Request;
import dev.outcry.v1.Resend;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OrderSessionTest {
  private static final ByteString ID = ByteString.copyFromUtf8("stream");
  private static final StreamOrdersResponse GREETING =
      StreamOrdersResponse.newBuilder()
          .setStreamId(ID)
          .addCursors(cursor(0, 5))
          .addCursors(cursor(1, 7))
          .build();

  private final List<String> heard = new ArrayList<>();
  private final OrderSession<String> session =
      new OrderSession<>(
          StreamOptions.newBuilder().addAccounts("watched").build(),
          new OrderSession.Sink<>() {
            @Override
            public void onOutcome(Outcome outcome, String attachment) {
              heard.add(attachment + " " + outcome.getRejectReason().name().substring(14));
            }

            @Override
            public void onOverdue(Request request, String attachment) {
              heard.add(attachment + " overdue");
            }
          });

  @Test
  void sendsNothingBeforeTheFirstResponse() {
    session.connect();
    add("A", "A", "B");
    listAll();
    assertThat(SentMessages.next(session)).isNull();
    session.receive(GREETING);
    assertThat(sent()).containsExactly("A1", "A2", "B1");
  }

  @Test
  void resumesWithItsIdCursorsAccountsAndUnansweredRequests() {
    open("A", "A", "B");
    sent();
    session.receive(answer("A", 1).addCursors(cursor(1, 9)).build());

    assertThat(session.connect().getOptions())
        .isEqualTo(
            StreamOptions.newBuilder()
                .setResumable(true)
                .setStreamId(ID)
                .addAccounts("watched")
                .addAccounts("alice")
                .addCursors(cursor(0, 5))
                .addCursors(cursor(1, 9))
                .build());
    assertThat(SentMessages.next(session)).isNull();
    session.receive(GREETING);
    assertThat(sent()).containsExactly("A2", "B1");
  }

  @Test
  void namesAtMostTenThousandAccountsAndNoInvalidOne() {
    open("A");
    session.add(request("A").setAccount("not\nvalid").build(), null, 0);
    for (int i = 0; i < 10_050; i++) {
      session.add(request("A").setAccount("a" + i).build(), null, 0);
    }
    sent();
    assertThat(session.connect().getOptions().getAccountsList())
        .hasSize(10_000)
        .endsWith("a9997")
        .doesNotContain("not\nvalid");
  }

  @Test
  void resendsFromTheNumberAskedForButNeverAnAnsweredOne() {
    open("A", "A", "A");
    sent();
    session.receive(resend("A", 3, false));
    assertThat(sent()).containsExactly("A3");
    session.receive(answer("A", 1).build());
    session.receive(resend("A", 1, false));
    assertThat(sent()).containsExactly("A2", "A3");
  }

  @Test
  void waitsForALaggingGatewayToLearnOfAListedSymbol() {
    open("A", "B");
    sent();
    session.receive(resend("A", 1, true));
    add("A", "B");
    assertThat(sent()).containsExactly("B2");
    session.tick(0);
    assertThat(sent()).containsExactly("A1", "A2");
    assertThat(heard).isEmpty();
  }

  @Test
  void rejectsAnUnknownSymbolButNotRequestsAddedAfterTheLookUpBegan() {
    open();
    add("X");
    assertThat(session.nextCheck()).isEqualTo("X");
    session.add(request("X").build(), "later", 100);
    assertThat(session.nextCheck()).isNull();
    session.checked("X", false);
    assertThat(heard).containsExactly("X UNKNOWN_SYMBOL");

    listAll();
    assertThat(sent()).containsExactly("X1");
    session.receive(answer("X", 1).build());
    assertThat(heard).containsExactly("X UNKNOWN_SYMBOL", "later UNSPECIFIED");
  }

  @Test
  void reportsAnOverdueRequestOnceAndStillSettlesIt() {
    open("A");
    sent();
    session.tick(99);
    assertThat(heard).isEmpty();
    session.tick(100);
    session.tick(200);
    session.receive(answer("A", 1).build());
    session.receive(answer("A", 1).build());
    assertThat(heard).containsExactly("A overdue", "A UNSPECIFIED");
  }

  @Test
  void abandoningLeavesNoRequestWithoutWord() {
    open("A");
    session.tick(100);
    add("B");
    List<String> attachments = new ArrayList<>();
    session.abandon(attachments::add);
    assertThat(heard).containsExactly("A overdue", "B overdue");
    assertThat(attachments).containsExactly("A", "B");
  }

  @Test
  void refusesAnOutcomeThatSkipsOne() {
    open("A", "A");
    sent();
    assertThatThrownBy(() -> session.receive(answer("A", 2).build()))
        .hasMessage("the gateway answered request 2 in A out of turn");
  }

  @Test
  void boundsAMessageByCountAndLetsSymbolsTakeTurns() {
    open(Collections.nCopies(5000, "A").toArray(String[]::new));
    add("B");
    listAll();
    assertThat(SentMessages.next(session).getRequestsCount()).isEqualTo(4096);
    StreamOrdersRequest rest = SentMessages.next(session);
    assertThat(rest.getRequestsCount()).isEqualTo(905);
    assertThat(rest.getRequests(0).getSymbol()).isEqualTo("B");
  }

  @Test
  void boundsAMessageBySizeAndEmptiesARequestThatIsTooLarge() {
    open("A");
    session.add(request("A").setTag(7).setAccount("x".repeat(2_000_000)).build(), null, 0);
    for (int i = 0; i < 2000; i++) {
      session.add(request("A").setAccount("x".repeat(900)).build(), null, 0);
    }
    StreamOrdersRequest message = SentMessages.next(session);
    assertThat(message.getSerializedSize()).isBetween(990_000, 1_000_000);
    assertThat(message.getRequests(1))
        .isEqualTo(Request.newBuilder().setSymbol("A").setTag(7).setNumber(2).build());
  }

  private void open(String... symbols) {
    session.connect();
    session.receive(GREETING);
    add(symbols);
    listAll();
  }

  private void add(String... symbols) {
    for (String symbol : symbols) {
      session.add(request(symbol).build(), symbol, 100);
    }
  }

  private void listAll() {
    Stream.generate(session::nextCheck)
        .takeWhile(Objects::nonNull)
        .forEach(symbol -> session.checked(symbol, true));
  }

  private List<String> sent() {
    return Stream.generate(() -> SentMessages.next(session))
        .takeWhile(Objects::nonNull)
        .flatMap(message -> message.getRequestsList().stream())
        .map(request -> request.getSymbol() + request.getNumber())
        .toList();
  }

  private static Request.Builder request(String symbol) {
    return Request.newBuilder()
        .setSymbol(symbol)
        .setAccount("alice")
        .setCancel(Cancel.getDefaultInstance());
  }

  private static StreamOrdersResponse.Builder answer(String symbol, long number) {
    return StreamOrdersResponse.newBuilder()
        .addOutcomes(Outcome.newBuilder().setSymbol(symbol).setNumber(number));
  }

  private static StreamOrdersResponse resend(String symbol, long from, boolean unknown) {
    return StreamOrdersResponse.newBuilder()
        .addResends(
            Resend.newBuilder().setSymbol(symbol).setFromNumber(from).setUnknownSymbol(unknown))
        .build();
  }

  private static Cursor cursor(int partition, long nextEvent) {
    return Cursor.newBuilder().setPartition(partition).setNextEvent(nextEvent).build();
  }
}

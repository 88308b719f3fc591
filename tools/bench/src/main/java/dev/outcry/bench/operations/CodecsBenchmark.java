package dev.outcry.bench.operations;

import static dev.outcry.v1.ReportType.REPORT_TYPE_ACCEPTED;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.outcry.bench.report.ResultTable;
import dev.outcry.bench.report.Rounds;
import dev.outcry.cli.Subcommand;
import dev.outcry.codec.CommandEncoder;
import dev.outcry.codec.EventBatchEncoder;
import dev.outcry.codec.EventSlicer;
import dev.outcry.codec.OrderMessageDecoder;
import dev.outcry.codec.OutcomeEncoder;
import dev.outcry.codec.ReportEncoder;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.Requests;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Place;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.DoubleSupplier;
import picocli.CommandLine;

/** The {@code codecs} benchmark, which decides what may stay in {@code dev.outcry.codec}. */
@CommandLine.Command(
    name = "codecs",
    description =
        "Each hand-written protobuf codec against generated code. The ratio is the lowest.")
public final class CodecsBenchmark extends Subcommand implements Callable<Integer> {

  private static final int ITEMS = 200;
  private static final long ROUND_NS = 300_000_000;
  private static final long TIME_NS = 1_800_000_000_000_000_000L;
  private static final String NAME = "ACME";

  @CommandLine.Mixin private Rounds rounds = new Rounds();
  private final ResultTable table = new ResultTable("codec", "ns an item", "generated", "ratio");
  private final EventBatchEncoder batch = new EventBatchEncoder();
  private final ReportEncoder reports = new ReportEncoder();
  private final OutcomeEncoder outcomes = new OutcomeEncoder();
  private final Order.Builder order =
      Order.newBuilder().setSymbol(NAME).setAccount(NAME).setPrice(10_150).setQuantity(100);
  private double lowest = Double.MAX_VALUE;

  /** Holds each result, so that the JIT cannot drop the work. */
  volatile Object result = "";

  @Override
  public Integer call() throws IOException {
    var place = Place.newBuilder().setOrderId(70_000).setPrice(10_150).setQuantity(100);
    var request = Request.newBuilder().setSymbol(NAME).setAccount(NAME).setNumber(70_000);
    List<Request> requests = Collections.nCopies(ITEMS, request.setPlace(place).build());
    var sent = StreamOrdersRequest.newBuilder().addAllRequests(requests).build().toByteString();
    var decoder = new OrderMessageDecoder();
    compare(
        "OrderMessageDecoder", () -> decoder.read(sent), () -> StreamOrdersRequest.parseFrom(sent));

    var encoded = decoder.read(sent).requests();
    Command head = Command.newBuilder().setSymbol(NAME).setNumber(1).build();
    var whole = head.toBuilder().setRequests(Requests.newBuilder().addAllRequests(requests));
    compare(
        "CommandEncoder",
        () -> CommandEncoder.encode(head, encoded, Requests.getDefaultInstance()),
        () -> CommandBatch.newBuilder().addCommands(whole).build().toByteString());

    compare("ReportEncoder", this::encodeReports, () -> buildReports().build().toByteArray());
    compare("OutcomeEncoder", this::encodeOutcomes, () -> buildOutcomes().build().toByteArray());
    byte[] events = buildReports().mergeFrom(buildOutcomes().build()).build().toByteArray();
    compare("EventSlicer", () -> forwardSliced(events), () -> forwardParsed(events));
    table.print(out(), lowest);
    return 0;
  }

  private byte[] encodeReports() {
    byte[] name = NAME.getBytes(UTF_8);
    for (int i = 1; i <= ITEMS; i++) {
      reports.add(REPORT_TYPE_ACCEPTED, name, name, order.setOrderId(i), null, i, TIME_NS);
      batch.add(reports);
      reports.clear();
    }
    return batch.take();
  }

  private EventBatch.Builder buildReports() {
    var built = EventBatch.newBuilder();
    var report = Report.newBuilder().setType(REPORT_TYPE_ACCEPTED).setTimeNs(TIME_NS);
    for (int i = 1; i <= ITEMS; i++) {
      built.addReports(report.setOrder(order.setOrderId(i)).setSequence(i));
    }
    return built;
  }

  private byte[] encodeOutcomes() {
    outcomes.start(NAME, 1);
    for (int i = 1; i <= ITEMS; i++) {
      outcomes.add(i, RejectReason.REJECT_REASON_UNSPECIFIED, i, 0);
    }
    batch.add(Answer.getDefaultInstance(), outcomes);
    return batch.take();
  }

  private static EventBatch.Builder buildOutcomes() {
    var answer = Answer.newBuilder();
    var outcome = Outcome.newBuilder().setSymbol(NAME);
    for (int i = 1; i <= ITEMS; i++) {
      answer.addOutcomes(outcome.setTag(i).setNumber(i).setSequence(i));
    }
    return EventBatch.newBuilder().addAnswers(answer);
  }

  private static byte[] forwardSliced(byte[] events) throws IOException {
    var sliced = new EventSlicer(events);
    return sliced.reports.get(0).encoded().concat(sliced.replies.get(0).outcomes()).toByteArray();
  }

  private static byte[] forwardParsed(byte[] events) throws IOException {
    EventBatch parsed = EventBatch.parseFrom(events);
    var response = StreamOrdersResponse.newBuilder().addAllReports(parsed.getReportsList());
    return response.addAllOutcomes(parsed.getAnswers(0).getOutcomesList()).build().toByteArray();
  }

  private void compare(String name, Callable<?> codec, Callable<?> generated) {
    List<DoubleSupplier> both = List.of(() -> nsPerItem(codec), () -> nsPerItem(generated));
    rounds.warm(both);
    double[] ns = rounds.medians(both);
    table.add(name, ns[0], ns[1], ns[1] / ns[0]);
    lowest = Math.min(lowest, ns[1] / ns[0]);
  }

  private double nsPerItem(Callable<?> job) {
    long items = 0;
    long startNs = System.nanoTime();
    try {
      for (; System.nanoTime() - startNs < ROUND_NS; items += ITEMS) {
        result = job.call();
      }
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
    return (double) (System.nanoTime() - startNs) / items;
  }
}

package dev.outcry.bench.operations;

import com.google.protobuf.ByteString;
import dev.outcry.bench.report.ResultTable;
import dev.outcry.bench.report.Rounds;
import dev.outcry.codec.CommandEncoder;
import dev.outcry.codec.EventBatchEncoder;
import dev.outcry.codec.EventSlicer;
import dev.outcry.codec.OrderMessageDecoder;
import dev.outcry.codec.OutcomeEncoder;
import dev.outcry.codec.ReportEncoder;
import dev.outcry.codec.RequestBuffer;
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
import dev.outcry.v1.ReportType;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.DoubleSupplier;
import java.util.function.IntConsumer;
import picocli.CommandLine;

/** The {@code codecs} benchmark, which decides what may stay in {@code dev.outcry.codec}. */
@CommandLine.Command(
    name = "codecs",
    description =
        "Each hand-written protobuf codec against generated code. The ratio is the lowest.")
public final class CodecsBenchmark implements Callable<Integer> {
  private static final int ITEMS = 200;
  private static final long ROUND_NS = 250_000_000;
  private static final long TIME_NS = 1_800_000_000_000_000_000L;
  private static final String NAME = "ACME";

  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;
  @CommandLine.Mixin private Rounds rounds = new Rounds();
  private final ResultTable table = new ResultTable("codec", "ns an item", "generated", "ratio");
  private final EventBatchEncoder batch = new EventBatchEncoder();
  private double lowest = Double.MAX_VALUE;

  /** Holds each result, so that the JIT cannot drop the work. */
  volatile Object result;

  @Override
  public Integer call() throws Exception {
    var buffer = new RequestBuffer();
    var message = StreamOrdersRequest.newBuilder();
    compare(
        "RequestBuffer",
        each(i -> buffer.add(request(i), i), buffer::take),
        each(i -> message.addRequests(request(i).toBuilder().setNumber(i)), () -> take(message)));

    ByteString sent = (ByteString) each(i -> buffer.add(request(i), i), buffer::take).call();
    var decoder = new OrderMessageDecoder();
    compare(
        "OrderMessageDecoder", () -> decoder.read(sent), () -> StreamOrdersRequest.parseFrom(sent));

    var encoded = decoder.read(sent).requests();
    var parsed =
        Requests.newBuilder().addAllRequests(StreamOrdersRequest.parseFrom(sent).getRequestsList());
    Command head = Command.newBuilder().setSymbol(NAME).setNumber(1).build();
    compare(
        "CommandEncoder",
        () -> CommandEncoder.encode(head, encoded, Requests.getDefaultInstance()),
        () -> take(CommandBatch.newBuilder().addCommands(head.toBuilder().setRequests(parsed))));

    byte[] events = compareReports().concat(compareOutcomes()).toByteArray();
    compare("EventSlicer", () -> forwardSliced(events), () -> forwardParsed(events));
    table.print(spec.commandLine().getOut(), lowest);
    return 0;
  }

  private ByteString compareReports() throws Exception {
    byte[] name = NAME.getBytes(StandardCharsets.UTF_8);
    ReportType type = ReportType.REPORT_TYPE_ACCEPTED;
    var order = Order.newBuilder().setSymbol(NAME).setAccount(NAME).setSide(Side.SIDE_BUY);
    order.setPrice(10_150).setQuantity(100).setOpen(100);
    var report = Report.newBuilder().setType(type).setTimeNs(TIME_NS);
    var reports = new ReportEncoder();
    var built = EventBatch.newBuilder();
    IntConsumer encode =
        i -> {
          reports.add(type, name, name, order.setOrderId(i), null, i, TIME_NS);
          batch.add(reports);
          reports.clear();
        };
    IntConsumer build = i -> built.addReports(report.setOrder(order.setOrderId(i)).setSequence(i));
    return compare("ReportEncoder", each(encode, batch::take), each(build, () -> take(built)));
  }

  private ByteString compareOutcomes() throws Exception {
    var outcomes = new OutcomeEncoder().start(NAME, 1);
    var outcome = Outcome.newBuilder().setSymbol(NAME);
    var answer = Answer.newBuilder();
    return compare(
        "OutcomeEncoder",
        each(
            i -> outcomes.add(i, RejectReason.REJECT_REASON_UNSPECIFIED, i, 0),
            () -> {
              batch.add(Answer.getDefaultInstance(), outcomes);
              outcomes.start(NAME, 1);
              return batch.take();
            }),
        each(
            i -> answer.addOutcomes(outcome.setTag(i).setNumber(i).setSequence(i)),
            () -> {
              var built = EventBatch.newBuilder().addAnswers(answer);
              answer.clear();
              return take(built);
            }));
  }

  private static ByteString forwardSliced(byte[] events) throws Exception {
    var sliced = new EventSlicer(events);
    return ByteString.copyFrom(
        sliced.reports.get(0).encoded().concat(sliced.replies.get(0).outcomes()).toByteArray());
  }

  private static ByteString forwardParsed(byte[] events) throws Exception {
    EventBatch parsed = EventBatch.parseFrom(events);
    var response = StreamOrdersResponse.newBuilder().addAllReports(parsed.getReportsList());
    return take(response.addAllOutcomes(parsed.getAnswers(0).getOutcomesList()));
  }

  private static Request request(int i) {
    var place =
        Place.newBuilder().setOrderId(i).setSide(Side.SIDE_BUY).setPrice(10_150).setQuantity(100);
    return Request.newBuilder().setSymbol(NAME).setAccount(NAME).setTag(i).setPlace(place).build();
  }

  private static ByteString take(com.google.protobuf.Message.Builder builder) {
    ByteString bytes = builder.build().toByteString();
    builder.clear();
    return bytes;
  }

  /** Returns a job that adds every item to a message, and then finishes the message. */
  private static Callable<?> each(IntConsumer add, Callable<?> finish) {
    return () -> {
      for (int i = 1; i <= ITEMS; i++) {
        add.accept(i);
      }
      return finish.call();
    };
  }

  private ByteString compare(String name, Callable<?> codec, Callable<?> generated)
      throws Exception {
    List<DoubleSupplier> both = List.of(() -> nsPerItem(codec), () -> nsPerItem(generated));
    rounds.warm(both);
    double[] ns = rounds.medians(both);
    table.add(name, ns[0], ns[1], ns[1] / ns[0]);
    lowest = Math.min(lowest, ns[1] / ns[0]);
    return generated.call() instanceof ByteString bytes ? bytes : ByteString.EMPTY;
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

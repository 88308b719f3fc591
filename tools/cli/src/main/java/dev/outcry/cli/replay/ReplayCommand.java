package dev.outcry.cli.replay;

import dev.outcry.cli.Failure;
import dev.outcry.cli.Subcommand;
import dev.outcry.cli.trade.CredentialOptions;
import dev.outcry.client.OutcryException;
import dev.outcry.replay.lobster.LobsterFile;
import dev.outcry.replay.print.CsvResults;
import dev.outcry.replay.print.OutputClosedException;
import dev.outcry.replay.print.RejectCounts;
import dev.outcry.replay.print.Summary;
import dev.outcry.replay.rows.RowSource;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.replay.run.Progress;
import dev.outcry.replay.run.Replay;
import dev.outcry.replay.run.ReplayListener;
import dev.outcry.replay.run.ReplaySettings;
import dev.outcry.replay.venue.LocalVenue;
import dev.outcry.replay.venue.RemoteVenue;
import dev.outcry.replay.venue.Venue;
import dev.outcry.server.process.InstrumentListing;
import io.grpc.Status;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "replay", description = "Run a file of orders, in this process or on an exchange.")
public final class ReplayCommand extends Subcommand implements Callable<Integer> {
  @Mixin private InputOptions input;

  @Option(
      names = "--server",
      paramLabel = "HOST:PORT",
      split = ",",
      description = "Gateways of a running exchange. Without it, the matcher runs in this process.")
  private List<String> servers = new ArrayList<>();

  @Option(
      names = "--print",
      paramLabel = "trades|book|rejects|balances",
      description = "Print CSV in place of the summary.")
  private CsvResults.@Nullable Kind print;

  @Option(names = "--rate", paramLabel = "N", description = "At most this many commands a second.")
  private double commandsPerSecond = Double.POSITIVE_INFINITY;

  @Option(
      names = "--one-by-one",
      description = "Send each row only when the one before has its answer.")
  private boolean oneByOne;

  @Mixin private CredentialOptions credentials;

  @Override
  public Integer call() {
    StatusLine status = StatusLine.of(err(), print != null);
    Progress progress = new Progress(0, 0, 0, 0);
    try (RowSource rows = input.open();
        Venue venue =
            servers.isEmpty()
                ? new LocalVenue()
                : new RemoteVenue(credentials.builder().gateways(servers), status::note)) {
      ReplaySettings settings = input.settings(rows, commandsPerSecond, oneByOne);
      InstrumentListing.largestOrder(settings.terms(settings.symbol()))
          .ifPresent(
              largest -> status.note("with this tick and lot, the largest order is " + largest));
      var rejected = new RejectCounts();
      Replay replay = new Replay(settings, venue, results(rows, rejected), status);
      try {
        replay.run(rows);
      } finally {
        progress = replay.progress();
        // If the reader has closed the pipe, as head does, the count covers only part of the file.
        if (!out().checkError()) {
          rejected.sentence().ifPresent(count -> status.note(count + "; see --print rejects"));
        }
      }
      return ExitCode.OK;
    } catch (UnreadableInputException e) {
      throw Failure.usage(input.name() + ": " + e.getMessage() + ". " + describe(progress));
    } catch (OutcryException e) {
      throw e.code() == Status.Code.INVALID_ARGUMENT
          ? Failure.usage("--server: " + e.getMessage())
          : Failure.failed(e.getMessage() + ". " + describe(progress));
    } catch (OutputClosedException e) {
      if (StandardStream.OUTPUT.isFileOrDevice()) {
        throw Failure.failed(e.getMessage() + "; is the disk full? " + describe(progress));
      }
      return ExitCode.SOFTWARE;
    }
  }

  private ReplayListener results(RowSource rows, RejectCounts rejected) {
    PrintWriter out = out();
    if (print != null) {
      return new CsvResults(print, out, rejected);
    }
    Summary summary = new Summary(out);
    return rows instanceof LobsterFile lobster ? lobster.score().addTo(summary, out) : summary;
  }

  /** Says how far the replay got, which a person must know before running the file again. */
  private String describe(Progress progress) {
    String verb = servers.isEmpty() ? "run" : "sent";
    if (progress.answered() + progress.inDoubt() == 0) {
      return "Nothing was " + verb + ".";
    }
    String answered =
        progress.answered() == 0
            ? ""
            : "Already %s: %s, up to line %s. "
                .formatted(verb, commands(progress.answered()), progress.answeredLine());
    String inDoubt =
        progress.inDoubt() == 0
            ? ""
            : "Outcome unknown: %s, up to line %s."
                .formatted(commands(progress.inDoubt()), progress.sentLine());
    return (answered + inDoubt).strip();
  }

  private static String commands(long count) {
    return String.format(Locale.ROOT, "%,d command%s", count, count == 1 ? "" : "s");
  }
}
